set(example "${PROJECT_SOURCE_DIR}/examples/paper")
bvp4_add_executable(test_paper_tables SOURCES test_paper_tables.c "${example}/experiments.c" "${example}/exact.c")
target_include_directories(test_paper_tables PRIVATE "${example}")
set(tables test_paper_tables -table "${PROJECT_SOURCE_DIR}/tests/cases/paper_tables.csv")

# A kernel or a sparse solver that this build or processor lacks is skipped.
foreach(kernel portable avx2 avx512)
  bvp4_add_test(paper_causal_${kernel} COMMAND ${tables} -rows 46 -bvp4_kernel ${kernel})
endforeach()
bvp4_add_test(paper_causal COMMAND ${tables} -rows 46 RANKS 3)
foreach(local lu qr)
  bvp4_add_test(paper_causal_${local} COMMAND ${tables} -rows 46 -bvp4_local_type ${local})
endforeach()

# On the Bessel problem, rounding decides which rows the published algorithm meets: see docs/paper.md.
bvp4_add_test(paper_clamped COMMAND ${tables} -bvp4_type clamped -problems sin150,fixed,simple,expsin,layer -rows 40)
set(beams ${tables} -bvp4_type clamped -problems fixed,simple -rows 20)
bvp4_add_test(paper_clamped_lu COMMAND ${beams} -bvp4_local_type lu)
bvp4_add_test(paper_clamped_umfpack COMMAND ${beams} -bvp4_match_pc_type lu -bvp4_match_pc_factor_mat_solver_type umfpack)

bvp4_add_test(paper_example COMMAND "${BVP4_PYTHON}" "${CMAKE_CURRENT_SOURCE_DIR}/test_example.py" $<TARGET_FILE:paper> ${BVP4_QUAD})
