# Compiler settings for everything in this project. None of them reaches a program that uses bvp4.

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS ON) # vector types, __float128 and POSIX

if(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set(BVP4_GNU_FLAGS 1)
  add_compile_options(-Wall -Wextra
    "$<$<COMPILE_LANGUAGE:C>:-Wshadow;-Wstrict-prototypes;-Wmissing-prototypes;-Wpointer-arith;-Wformat-security;-Wfloat-conversion;-Wno-psabi>")
  # Only the kernels may fuse a multiply with an add: elsewhere the order of roundings is part of the method.
  add_compile_options(-fno-math-errno -ffp-contract=off)
  if(BVP4_WERROR)
    add_compile_options(-Werror)
  endif()
endif()

if(BVP4_SANITIZE)
  add_compile_options(-O1 -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_link_options(-fsanitize=address,undefined)
endif()
