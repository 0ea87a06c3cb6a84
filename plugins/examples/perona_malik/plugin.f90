! Perona and Malik's diffusion on four neighbours, with the conductance 1 / (1 + (difference / contrast)**2).
subroutine gyxel_plugin_run(job) bind(C)
    use gyxel
    implicit none
    type(c_ptr), value :: job
    ! The scheme is stable up to a time step of 1/4.
    real(c_double), parameter :: time_step = 0.2d0
    type(gyxel_image_t), pointer :: image, smoothed
    real(c_double), allocatable :: u(:, :), across(:, :), down(:, :)
    real(c_double) :: contrast
    integer :: step, steps, w, h

    image => gyxel_image(job, 'image')
    steps = int(gyxel_integer(job, 'steps'))
    contrast = gyxel_real(job, 'contrast')
    u = gyxel_get_plane(image, 0)
    w = image%width
    h = image%height

    do step = 1, steps
        across = flow(u(2:, :) - u(:w - 1, :))
        down = flow(u(:, 2:) - u(:, :h - 1))
        u(:w - 1, :) = u(:w - 1, :) + across
        u(2:, :) = u(2:, :) - across
        u(:, :h - 1) = u(:, :h - 1) + down
        u(:, 2:) = u(:, 2:) - down
        if (gyxel_progress(job, dble(step) / steps)) return
    end do

    smoothed => gyxel_new_image(job, w, h, GYXEL_GREY, GYXEL_FLOAT32)
    call gyxel_set_plane(smoothed, 0, u)
    call gyxel_give_image(job, 'smoothed', smoothed)

contains

    elemental real(c_double) function flow(difference)
        real(c_double), intent(in) :: difference
        flow = time_step * difference / (1 + (difference / contrast)**2)
    end function
end subroutine
