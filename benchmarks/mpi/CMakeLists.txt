# The programs that distributed.py runs.
if(TARGET minty::mpi)
  minty_add_program(minty_script_programs shared_lasso.cpp minty::mpi)
endif()
if(TARGET minty::mpi AND TARGET minty_example_support)
  minty_add_program(minty_script_programs shared_program.cpp minty::mpi minty_example_support)
endif()
