# The core under the flags of embedded and of numerical code.
add_executable(strict_flags program.cpp)
target_link_libraries(strict_flags PRIVATE minty::minty)
target_compile_options(strict_flags PRIVATE -O2 -ffast-math -fno-exceptions -fno-rtti)
minty_add_test(flags/fast_math strict_flags)

# The shell turns the abort into an exit code, which CTest can accept.
minty_add_test(flags/abort strict_flags sh -c "\"$0\" wrong 2>&1 || echo code $?" $<TARGET_FILE:strict_flags>)
set_tests_properties(flags/abort PROPERTIES PASS_REGULAR_EXPRESSION "minty: L1 weight is -1, but must be.*code 134")
