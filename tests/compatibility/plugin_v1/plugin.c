/* A plugin as written for version 1. It and the header beside it stay as they are: every release must run them. */
#include "gyxel/plugin.h"

#include <stddef.h>

static GyxelImage* transpose(GyxelCall* call, const GyxelImage* image) {
    const double gain = gyxel_boolean(call, "scaled") ? gyxel_real(call, "gain") : 1;
    GyxelImage* result = gyxel_new_image(call, image->height, image->width, GYXEL_GREY, GYXEL_FLOAT32);
    gyxel_calibrate(result, image->pixel_height, image->pixel_width, image->unit);
    for (int y = 0; y < image->height && !gyxel_cancelled(call); ++y) {
        gyxel_progress(call, (double)y / image->height);
        for (int x = 0; x < image->width; ++x) {
            const double value = GYXEL_ROW(uint16_t, image, y)[x] * gain + (double)gyxel_integer(call, "offset");
            gyxel_set(result, y, x, 0, value);
        }
    }
    return result;
}

/* The distance map of the pixels that are not zero, drawn again into an image of the plugin's own. */
static GyxelImage* distances(GyxelCall* call, const GyxelImage* image) {
    GyxelImage* mask = gyxel_new_image(call, image->width, image->height, GYXEL_MASK, GYXEL_UINT8);
    gyxel_copy_pixels(mask, image);
    GyxelRequest* first = gyxel_request(call, "distance");
    gyxel_pass_image(first, mask);
    gyxel_pass_text(first, "metric", gyxel_text(call, "metric"));
    gyxel_run(first);
    GyxelRequest* second = gyxel_request(call, "copy");
    gyxel_pass_result(second, first, 0);
    gyxel_run(second);

    const GyxelImage* map = gyxel_result_image(second, 0);
    GyxelImage* own = gyxel_new_image_like(call, map);
    gyxel_copy_pixels(own, map);
    gyxel_release_results(second);
    gyxel_release_image(call, mask);
    return own;
}

static const GyxelTable* copy_of(GyxelCall* call, const GyxelTable* rows) {
    GyxelTable* copy = gyxel_new_table(call);
    for (int32_t index = 0; index < gyxel_column_count(rows); ++index) {
        const char* name = gyxel_column_name(rows, index);
        const int32_t type = gyxel_column_type(rows, name);
        gyxel_add_column(copy, name, type);
        for (int64_t row = 0; row < gyxel_row_count(rows); ++row) {
            if (type == GYXEL_INTEGERS)
                gyxel_append_integer(copy, name, gyxel_cell_integer(rows, name, row));
            else if (type == GYXEL_REALS)
                gyxel_append_real(copy, name, gyxel_cell_real(rows, name, row));
            else if (type == GYXEL_TEXTS)
                gyxel_append_text(copy, name, gyxel_cell_text(rows, name, row));
        }
    }
    GyxelRequest* request = gyxel_request(call, "copy");
    gyxel_pass_table(request, copy);
    gyxel_run(request);
    return gyxel_result_table(request, 0);
}

static void run(GyxelCall* call) {
    const GyxelImage* image = gyxel_image(call, "image");
    if (image->kind != GYXEL_GREY || image->type != GYXEL_UINT16 || image->channels != 1)
        gyxel_fail(call, "it takes 16 bits only");
    gyxel_give_image(call, "transposed", transpose(call, image));
    gyxel_give_image(call, "map", distances(call, image));
    gyxel_give_table(call, "copy", copy_of(call, gyxel_table(call, "rows")));
    gyxel_notice(call, gyxel_text(call, "remark"));

    GyxelRequest* wrong = gyxel_request(call, "erode");
    gyxel_pass_image(wrong, image);
    gyxel_pass_number(wrong, "radius", -2.5);
    GyxelTable* facts = gyxel_new_table(call);
    gyxel_append_text(facts, "refusal", gyxel_try(wrong));
    gyxel_append_integer(facts, "has_extra", gyxel_image(call, "extra") != NULL);
    gyxel_append_real(facts, "corner", gyxel_get(image, image->width - 1, image->height - 1, 0));
    gyxel_give_table(call, "facts", facts);
}

GYXEL_PLUGIN(run)
