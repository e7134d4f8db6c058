# Each NAME.cpp here is a program. All but the quickstart use the library in support/.
add_custom_target(minty_examples)
