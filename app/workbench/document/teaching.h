#pragma once

#include "app/workbench/document/document.h"

namespace gyxel {

/// The part of a chain that teaches a classifier on an image: strokes, `train_classifier` and `classify`.
/// They are ordinary icons, so they are undone, saved and recorded like any others. What is lacking is `Id::None`.
struct Teaching {
    Id training = Id::None;
    Id strokes = Id::None;
    Id earlier = Id::None;
    Id model = Id::None;
    Id classes = Id::None;
    Id probabilities = Id::None;
};

/// That of the newest `train_classifier` that takes `image`.
Teaching teachingOf(const Chain& chain, Id image);

/// Adds to `workspace` whatever the teaching of `image` lacks. Throws an `Error` if the image has no value.
Teaching completeTeaching(const Document& document, Workspace& workspace, Id image);

/// The models to whose examples those of `image` could be added.
std::vector<Id> earlierModels(const Document& document, Id image);

} // namespace gyxel
