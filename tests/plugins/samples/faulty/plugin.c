/* Makes the mistake that its parameter names; with "none" it copies its input. */
#include <gyxel/plugin.h>

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static int calls;
static const char* fault;

/* The plugin's folder is its working directory. */
static void leaveMark(const char* name, int number) {
    FILE* file = fopen(name, "w");
    fprintf(file, "%d", number);
    fclose(file);
}

__attribute__((constructor)) static void onLoad(void) {
    leaveMark("loaded", getpid());
}

static int is(const char* name) {
    return strcmp(fault, name) == 0;
}

static void misbehave(GyxelCall* call) {
    if (is("crash"))
        raise(SIGSEGV);
    if (is("exit"))
        exit(0);
    if (is("fail"))
        gyxel_fail(call, "two\nlines \xff\x1b");
    if (is("garbage"))
        dprintf(3, "not a message of any kind");
    if (is("wrong_fields")) {
        const uint64_t header[] = {0x6c65787967, 1};
        if (write(3, header, sizeof header) > 0)
            dprintf(3, "\xa0");
    }
    if (is("hang")) {
        signal(SIGTERM, SIG_IGN);
        if (fork() == 0) {
            leaveMark("helper", getpid());
            gyxel_progress(call, 0.25);
        }
        for (;;)
            pause();
    }
    if (is("patient")) {
        while (!gyxel_progress(call, 0.25))
            usleep(1000);
        leaveMark("noticed", 1);
    }
    while (is("flood"))
        printf("%01000d\n", 0);
    for (int i = 0; is("notices") && i < 1000; ++i) {
        char sentence[32];
        sprintf(sentence, "Notice %d.", i);
        gyxel_notice(call, sentence);
    }
}

static void misuse(GyxelCall* call, const GyxelImage* image, GyxelImage* result) {
    if (is("write_input"))
        GYXEL_ROW(uint8_t, image, 0)[0] = 9;
    if (is("outside"))
        gyxel_get(image, image->width, 0, 0);
    if (is("undeclared"))
        gyxel_real(call, "gain");
    if (is("huge"))
        gyxel_new_image(call, 1 << 20, 1 << 20, GYXEL_GREY, GYXEL_UINT8);
    if (is("negative_size"))
        gyxel_new_image(call, -1, -1, GYXEL_GREY, GYXEL_UINT8);
    if (is("float_mask"))
        gyxel_new_image(call, 1, 1, GYXEL_MASK, GYXEL_FLOAT32);
    if (is("calibration"))
        gyxel_calibrate(result, 0, 1, "mm");
    if (is("released"))
        gyxel_release_image(call, result);
    if (is("clip"))
        gyxel_set(result, 0, 0, 0, 300);
    if (is("count"))
        gyxel_set(result, 0, 0, 0, ++calls);
    for (int i = 0; is("loop") && i < 100; ++i)
        gyxel_release_image(call, gyxel_new_image(call, 1024, 1024, GYXEL_GREY, GYXEL_UINT8));
    while (is("leak"))
        gyxel_new_image(call, 1024, 1024, GYXEL_GREY, GYXEL_UINT8);
    if (is("recurse")) {
        GyxelRequest* again = gyxel_request(call, "faulty");
        gyxel_pass_image(again, image);
        gyxel_pass_text(again, "fault", fault);
        gyxel_run(again);
    }
}

static void give(GyxelCall* call, const GyxelImage* result) {
    if (is("table") || is("ragged") || is("latin1")) {
        GyxelTable* table = gyxel_new_table(call);
        gyxel_append_text(table, "unit", is("latin1") ? "\xb5m" : "m");
        if (is("ragged"))
            gyxel_add_column(table, "empty", GYXEL_REALS);
        gyxel_give_table(call, "result", table);
    } else if (is("negative_label")) {
        GyxelImage* labels = gyxel_new_image(call, 1, 1, GYXEL_LABELS, GYXEL_INT32);
        GYXEL_ROW(int32_t, labels, 0)[0] = -5;
        gyxel_give_image(call, "result", labels);
    } else if (is("blank")) {
        gyxel_give_image(call, "result", gyxel_new_image(call, 3, 1, GYXEL_GREY, GYXEL_UINT8));
    } else if (!is("nothing")) {
        gyxel_give_image(call, "result", result);
    }
}

static void run(GyxelCall* call) {
    fault = gyxel_text(call, "fault");
    printf("starting %s\n", fault);
    misbehave(call);
    const GyxelImage* image = gyxel_image(call, "image");
    GyxelImage* result = gyxel_new_image_like(call, image);
    gyxel_copy_pixels(result, image);
    misuse(call, image, result);
    if (is("blank"))
        gyxel_release_image(call, result);
    give(call, result);
}

GYXEL_PLUGIN(run)
