cmake_minimum_required(VERSION 3.18)
project(voltplan LANGUAGES CXX)

option(VOLTPLAN_SANITIZE "Build the kernel with AddressSanitizer, UBSan and checks of its totals" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
find_package(Python 3.12 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(
  COMMAND "${Python_EXECUTABLE}" -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS solver/kernel/cpp/*.cpp)
nanobind_add_module(_native NOMINSIZE ${sources})
# One translation unit lets the hot loops inline across files, and builds faster than LTO.
set_target_properties(_native PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
set_source_files_properties(solver/kernel/cpp/bindings.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

if(MSVC)
  target_compile_options(_native PRIVATE /W3)
else()
  # Without fused multiply-add, kernel and engine round alike on every processor.
  target_compile_options(_native PRIVATE -Wall -Wextra -ffp-contract=off)
  set_source_files_properties(solver/kernel/cpp/bindings.cpp PROPERTIES COMPILE_OPTIONS -O1)
endif()
if(VOLTPLAN_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_native PRIVATE ${sanitizers} -g -O1 -D_GLIBCXX_ASSERTIONS -DVOLTPLAN_VERIFY)
  target_link_options(_native PRIVATE ${sanitizers})
endif()

install(TARGETS _native LIBRARY DESTINATION solver/kernel)
# Help opens the manual, which an installed Voltplan finds among its resources.
if(NOT SKBUILD_STATE STREQUAL "editable")
  install(DIRECTORY docs DESTINATION resources)
endif()
