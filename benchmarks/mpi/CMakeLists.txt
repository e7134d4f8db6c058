# The program that distributed.py runs.
if(TARGET minty::mpi)
  minty_add_program(minty_script_programs shared_lasso.cpp minty::mpi)
endif()
