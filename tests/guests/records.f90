! Fortran's kinds of file, and its clocks.
program records
    implicit none
    real(8) :: values(3), seconds
    integer :: unit, i, status, ticks
    logical :: exists

    open (newunit=unit, file='table.txt', status='new')
    write (unit, '(3f8.3)') (sqrt(dble(i)), i=1, 3)
    rewind (unit)
    read (unit, *) values
    close (unit, status='delete')
    inquire (file='table.txt', exist=exists)
    print '(3f8.3, l2)', values, exists

    open (newunit=unit, status='scratch', form='unformatted')
    write (unit) values
    write (unit) 2*values
    backspace (unit)
    read (unit) values
    print '(3f8.3)', values

    open (newunit=unit, file='direct.dat', access='direct', recl=8)
    write (unit, rec=5) values(3)
    read (unit, rec=5) values(1)
    read (*, *, iostat=status) i
    call cpu_time(seconds)
    call system_clock(ticks)
    print '(f8.3, 3l2)', values(1), is_iostat_end(status), seconds >= 0, ticks >= 0
end program records
