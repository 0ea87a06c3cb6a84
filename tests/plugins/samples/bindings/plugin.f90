subroutine gyxel_plugin_run(job) bind(C)
    use gyxel
    implicit none
    type(c_ptr), value :: job
    type(c_ptr) :: grow, measure, rows, facts
    type(gyxel_image_t), pointer :: mask, dot

    print *, 'running'
    if (gyxel_boolean(job, 'fails')) call gyxel_fail(job, gyxel_text(job, 'word'))
    if (gyxel_progress(job, 0.5d0)) return
    call gyxel_notice(job, gyxel_text(job, 'word'))
    mask => gyxel_image(job, 'mask')
    grow = gyxel_request(job, 'dilate')
    call gyxel_pass_image(grow, mask)
    call gyxel_pass_number(grow, 'radius', 1d0)
    call gyxel_run(grow)
    measure = gyxel_request(job, 'distance')
    call gyxel_pass_result(measure, grow, 0)
    call gyxel_pass_text(measure, 'metric', 'd4')
    call gyxel_run(measure)
    call gyxel_release_results(grow)
    call gyxel_give_image(job, 'map', gyxel_result_image(measure, 0))

    dot => gyxel_new_image(job, 2, 1, GYXEL_LABELS, GYXEL_INT32)
    call gyxel_set(dot, 1, 0, 0, 7d0)
    call gyxel_calibrate(dot, 2 * mask%pixel_width, 3d0, gyxel_unit(mask))
    call gyxel_give_image(job, 'dot', dot)

    rows = gyxel_table(job, 'rows')
    facts = gyxel_new_table(job)
    call gyxel_append_integer(facts, 'n', &
        gyxel_cell_integer(rows, 'n', 1) + merge(1, 0, associated(gyxel_image(job, 'extra'))))
    call gyxel_append_real(facts, 'x', gyxel_cell_real(rows, 'x', int(gyxel_row_count(rows)) - 1))
    call gyxel_append_text(facts, gyxel_column_name(rows, gyxel_column_count(rows) - 1), gyxel_cell_text(rows, 't', 1))
    call gyxel_append_text(facts, 'why', gyxel_try(gyxel_request(job, 'absent')))
    call gyxel_append_integer(facts, 'slices', gyxel_axis_length(job, GYXEL_SLICES))
    call gyxel_append_integer(facts, 'time', gyxel_axis_position(job, GYXEL_FRAMES))
    call gyxel_append_text(facts, 'stain', gyxel_channel_name(job))
    call gyxel_append_real(facts, 'depth', gyxel_pixel_depth(mask))
    call gyxel_append_real(facts, 'interval', gyxel_frame_interval(mask))
    if (gyxel_axis_position(job, GYXEL_FRAMES) == 1) call gyxel_warning(job, 'Late.')
    call gyxel_give_table(job, 'facts', facts)
end subroutine
