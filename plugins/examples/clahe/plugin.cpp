// Contrast-limited adaptive histogram equalisation: any function of OpenCV becomes an operator in a few lines.
#include <gyxel/plugin.hpp>

#include <opencv2/imgproc.hpp>

static void run(gyxel::plugin::Call& call) {
    const gyxel::plugin::Image image = call.image("image");
    if (image->type != GYXEL_UINT8 && image->type != GYXEL_UINT16)
        call.fail("the image has 32 bits; convert it to 8 or 16 first");

    const int tiles = static_cast<int>(call.integer("tiles"));
    const double limit = call.boolean("limited") ? call.real("limit") : 0;
    cv::Mat enhanced;
    cv::createCLAHE(limit, {tiles, tiles})->apply(image.mat(), enhanced);
    call.give("enhanced", enhanced);
}

GYXEL_CXX_PLUGIN(run)
