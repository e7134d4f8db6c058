# The problems of ../policies.cpp. Their files are one translation unit, and share Eigen's instantiations.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
target_sources(policies PRIVATE ${sources})
set_target_properties(policies PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
