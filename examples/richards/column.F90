! Richards' equation in one column over a water table, from a dry start, in cm and days. An example, not a product.
!
! Each cell balances its water over a backward Euler step, so mass is conserved. Newton's method solves those balances,
! with the derivatives that `at` gives. docs/compiled.md says how to choose MODEL and its PARAMETERS, and how to run it.

program column
  use, intrinsic :: iso_fortran_env, only: dp => real64
  use MODEL, only: soil, state, prepare, at
  implicit none

  type :: flux
    real(dp) :: down, by_lower, by_upper  ! a flux, and its derivatives with respect to the heads on either side
  end type flux

  integer, parameter :: cells = 100, most_iterations = 40  ! cell 1 is the lowest
  real(dp), parameter :: height = 1, k_s = 25, rain = 2.5_dp, pond = 2, dry = -15000, duration = 100
  type(soil) :: material
  type(state) :: start
  real(dp) :: head(cells), water(cells), gained = 0, left = duration, step = 1e-6_dp
  character(8) :: top
  integer :: iterations, place

  call get_command_argument(1, top)
  if (prepare(material, PARAMETERS, &
              k_s, 0.5_dp, 0.0_dp, 0.0980665_dp) /= 0) error stop "the soil cannot be prepared"
  start = at(material, dry)
  head = dry
  water = start%water

  do while (left > 0)
    step = min(step, left)
    call advance(iterations)
    if (iterations == 0) then
      step = step / 4
      if (step < 1e-15_dp) error stop "Newton's method does not converge"
    else
      left = left - step
      if (iterations < 15) step = step * 1.3_dp
    end if
  end do

  print "(2(a, f0.9), a)", "# flowed in ", gained, " cm, stored ", sum(water - start%water) * height, " cm"
  print "(a)", "# height, head, water content"
  print "(f5.1, f13.6, f10.6)", ((place - 0.5_dp) * height, head(place), water(place), place = cells, 1, -1)

contains

  ! Darcy's law, with the mean of the two conductivities.
  elemental type(flux) function between(lower_head, lower, upper_head, upper, distance)
    real(dp), intent(in) :: lower_head, upper_head, distance
    type(state), intent(in) :: lower, upper
    real(dp) :: k, gradient
    k = (lower%conductivity + upper%conductivity) / 2
    gradient = (upper_head - lower_head) / distance + 1
    between = flux(k * gradient, lower%conductivity_derivative / 2 * gradient - k / distance, &
                   upper%conductivity_derivative / 2 * gradient + k / distance)
  end function between

  ! Moves `head` and `water` on by a step, and adds what flowed in to `gained`. `iteration` is 0 if it fails.
  subroutine advance(iteration)
    integer, intent(out) :: iteration
    real(dp) :: trial(cells), excess(cells), diagonal(cells), factor, change, limit
    type(state) :: cell(cells)
    type(flux) :: face(0:cells)  ! face i lies over cell i
    integer :: i

    trial = head
    do iteration = 1, most_iterations
      cell = at(material, trial)
      face(0) = between(0.0_dp, at(material, 0.0_dp), trial(1), cell(1), height / 2)
      face(1:cells - 1) = between(trial(:cells - 1), cell(:cells - 1), trial(2:), cell(2:), height)
      face(cells) = flux(rain, 0, 0)
      if (top == "ponding") face(cells) = between(trial(cells), cell(cells), pond, at(material, pond), height / 2)

      excess = (cell%water - water) * height / step + face(:cells - 1)%down - face(1:)%down
      ! The small constant keeps the matrix regular where a soil neither holds nor conducts any more water.
      diagonal = cell%capacity * height / step + face(:cells - 1)%by_upper - face(1:)%by_lower + 1e-20_dp
      if (sum(abs(excess)) * step < 1e-9_dp) then
        head = trial
        water = cell%water
        gained = gained + (face(cells)%down - face(0)%down) * step
        return
      end if

      ! The Jacobian is tridiagonal: eliminate upwards, and substitute downwards.
      do i = 2, cells
        factor = face(i - 1)%by_lower / diagonal(i - 1)
        diagonal(i) = diagonal(i) + factor * face(i - 1)%by_upper
        excess(i) = excess(i) - factor * excess(i - 1)
      end do
      change = 0
      do i = cells, 1, -1
        change = (face(i)%by_upper * change - excess(i)) / diagonal(i)
        limit = 1 + abs(trial(i)) / 2  ! a tangent to a dry soil's curve is no guide to a wet one
        trial(i) = trial(i) + max(-limit, min(change, limit))
      end do
    end do
    iteration = 0
  end subroutine advance

end program column
