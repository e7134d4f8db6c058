# Draws residuals.png from the demo's residuals.csv, both in the current folder.
set terminal pngcairo size 1300,640 font "sans,11"
set output "residuals.png"
set datafile separator comma
set datafile columnheaders
set datafile missing NaN
set logscale xy
set format y "10^{%T}"
set grid linecolor "#cccccc"
set xlabel "iteration"

# A method keeps its colour, and is dashed when it is not restarted.
methods = "proximal-point kim halpern two-step-inertial symplectic"
colours = "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00"
of(policy, name) = strcol("policy") eq policy ? column(name) : NaN
label(i, restarted) = (restarted ? "restarted-" : "").word(methods, i)

set multiplot layout 1,2 title "Total-variation denoising by PDHG, under each policy"
set key bottom left Left reverse
do for [name in "residual gap"] {
  set ylabel (name eq "gap" ? "relative duality gap" : "fixed-point residual")
  plot for [i = 1:words(methods)] for [restarted = 0:1] \
         "residuals.csv" using "iteration":(of(label(i, restarted), name)) with lines \
         linewidth 2 dashtype 2 - restarted linecolor rgb word(colours, i) title label(i, restarted), \
       "" using "iteration":(of("default", name)) with lines linewidth 3 linecolor "black" title "default"
  unset key
}
unset multiplot
