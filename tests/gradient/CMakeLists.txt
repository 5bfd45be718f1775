foreach(name closed_forms random)
  bvp4_add_executable(gradient_${name} SOURCES ${name}.c stated.c ../object/fixture.c ../property/random.c)
  bvp4_add_test(gradient_${name} COMMAND gradient_${name} RANKS 1 3)
endforeach()
