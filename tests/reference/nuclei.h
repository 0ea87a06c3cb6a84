#pragma once

#include <opencv2/core.hpp>

#include <filesystem>
#include <string_view>
#include <vector>

// Pictures of nuclei with known outlines.

namespace gyxel::reference {

struct KnownNuclei {
    /// float32. The background is 0, and nuclei are from 0.6 to 1, before noise of deviation 0.03.
    cv::Mat light;
    /// int32.
    cv::Mat labels;
};

/// Ellipses of about `diameter` on a shaken grid. Every third has a partner that touches it.
KnownNuclei fieldOfNuclei(cv::Size size, double diameter, int seed);

struct OutlinedPicture {
    cv::Mat pixels;
    cv::Mat labels;
};

/// Each NAME.png of a folder with its NAME_labels.png, in order of name.
std::vector<OutlinedPicture> outlinedPictures(const std::filesystem::path& folder);

/// The final test pictures of one kind below the folder of public images. The kinds are the folders of objects/, and
/// "dsb_fluorescence" and "dsb_other" for the pictures of nuclei/ with a dark and a light background.
std::vector<OutlinedPicture> testPictures(const std::filesystem::path& data, std::string_view kind);

} // namespace gyxel::reference
