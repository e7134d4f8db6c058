if(MINTY_PYTHON)
  add_test(NAME docs COMMAND ${MINTY_PYTHON} -B ${CMAKE_CURRENT_SOURCE_DIR}/docs_test.py)
endif()
