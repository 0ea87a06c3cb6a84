#pragma once

#include "core/values/model.h"
#include "operators/learning/classifier/classifier.h"

// The contents of a .gxmodel file, within the frame of core/files/models/model_file.h. Each number of more than one
// byte has its lowest byte first.
//
//  - The input: the number of channels, and whether they are colour and a volume, in a byte each.
//  - The examples: their number in 4 bytes, the class of each in a byte, and then the features of each in a byte each.
//  - The number of trees in a byte, and each tree's root. A node is its feature and the one subtracted in 2 bytes each,
//    its threshold in one, and then for each side a byte: the vote, or 0 and the next node.
//  - The evidence: three counts of 4 bytes, the number of sizes in 4, and each size in 4.

namespace gyxel::learning {

Model encodeClassifier(const Classifier& classifier);
/// Throws an `Error` unless every part fits the others, so that what it gives is safe to run.
Classifier decodeClassifier(const Model& model);

} // namespace gyxel::learning
