# Passes if COMPILER refuses SOURCE with the TEXT of its first line, "// expect: TEXT".
file(STRINGS ${SOURCE} first_line LIMIT_COUNT 1 ENCODING UTF-8)
if(NOT first_line MATCHES "^// expect: (.+)$")
  message(FATAL_ERROR "${SOURCE} must begin with a line \"// expect: TEXT\"")
endif()
set(expected "${CMAKE_MATCH_1}")

list(TRANSFORM INCLUDES PREPEND -I)
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only ${INCLUDES} ${SOURCE}
                RESULT_VARIABLE failed ERROR_VARIABLE diagnostics)
if(NOT failed)
  message(FATAL_ERROR "${SOURCE} compiled, but must not")
endif()

string(FIND "${diagnostics}" "${expected}" position)
if(position EQUAL -1)
  message(FATAL_ERROR "The compiler did not say \"${expected}\". It said:\n${diagnostics}")
endif()
