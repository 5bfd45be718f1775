foreach(name extremes named reactions sweep viewers)
  bvp4_add_executable(test_${name} INTERNAL)
  bvp4_add_test(output_${name} COMMAND test_${name} RANKS 1 3 TIMEOUT 120)
endforeach()

bvp4_add_executable(test_draft INTERNAL)
bvp4_add_test(output_draft COMMAND test_draft)

bvp4_add_executable(test_decimal_mark INTERNAL)
bvp4_add_test(output_decimal_mark COMMAND "${BVP4_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/in_locales.py" $<TARGET_FILE:test_decimal_mark>)
