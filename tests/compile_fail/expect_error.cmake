# Passes if COMPILER refuses SOURCE briefly: its first error is a "minty:" sentence with the TEXT of the
# source's first line, "// expect: TEXT"; no other error is one; and the whole output is short.
set(line_limit 30)

file(STRINGS ${SOURCE} first_line LIMIT_COUNT 1 ENCODING UTF-8)
if(NOT first_line MATCHES "^// expect: (.+)$")
  message(FATAL_ERROR "${SOURCE} must begin with a line \"// expect: TEXT\"")
endif()
set(expected "${CMAKE_MATCH_1}")

set(ENV{LC_ALL} C) # The word "error" is not translated.
list(TRANSFORM INCLUDES PREPEND -I)
execute_process(COMMAND ${COMPILER} -std=c++20 -fsyntax-only ${INCLUDES} ${PREAMBLE} ${SOURCE}
                RESULT_VARIABLE failed ERROR_VARIABLE diagnostics)
if(NOT failed)
  message(FATAL_ERROR "${SOURCE} compiled, but must not")
endif()

string(REGEX MATCH "error: [^\n]*" first_error "${diagnostics}")
string(FIND "${first_error}" "${expected}" position)
if(position EQUAL -1 OR NOT first_error MATCHES "minty: ")
  message(FATAL_ERROR "The first error is no \"minty:\" sentence with \"${expected}\":\n${diagnostics}")
endif()

if(diagnostics MATCHES "error: [^\n]*minty: .*error: [^\n]*minty: ")
  message(FATAL_ERROR "One mistake got several \"minty:\" sentences:\n${diagnostics}")
endif()

string(REGEX REPLACE "[^\n]" "" line_ends "${diagnostics}")
string(LENGTH "${line_ends}" lines)
if(NOT lines LESS line_limit)
  message(FATAL_ERROR "The compiler wrote ${lines} lines, but must stay under ${line_limit}:\n${diagnostics}")
endif()
message(STATUS "${lines} lines")
