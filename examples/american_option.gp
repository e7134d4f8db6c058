# Draws the exercise boundary that the program american_option has left in this folder.
set terminal svg size 640,300 font "sans,13" background "white"
set output "american_option.svg"
set datafile separator comma
set border 3
set tics nomirror
set xlabel "years to expiry"
set ylabel "price of the stock"
set label "hold" at 0.6,92
set label "exercise" at 0.15,79
plot [0:1][75:100] "boundary.csv" using 1:2 with lines linewidth 2 linecolor "#0072b2" notitle
