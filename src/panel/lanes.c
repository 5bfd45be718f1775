#include "panel/lanes.h"

PetscBool BVP4KernelRuns_Private(BVP4KernelType kernel)
{
#if BVP4_HAVE_AVX
  const PetscBool avx2 = (PetscBool)(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"));

  if (kernel == BVP4_KERNEL_AVX2) return avx2;
  if (kernel == BVP4_KERNEL_AVX512)
    return (PetscBool)(avx2 && __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                       __builtin_cpu_supports("avx512vl"));
#endif
  return (PetscBool)(kernel == BVP4_KERNEL_AUTO || kernel == BVP4_KERNEL_PORTABLE);
}

BVP4Lanes BVP4LanesCreate_Private(BVP4KernelType kernel, PetscInt m)
{
  PetscInt width;

  if (kernel == BVP4_KERNEL_AUTO) {
    /* Lanes that would stay empty gain nothing. */
    if (m > BVP4_AVX2_WIDTH && BVP4KernelRuns_Private(BVP4_KERNEL_AVX512)) kernel = BVP4_KERNEL_AVX512;
    else kernel = BVP4KernelRuns_Private(BVP4_KERNEL_AVX2) ? BVP4_KERNEL_AVX2 : BVP4_KERNEL_PORTABLE;
  }
  width = kernel == BVP4_KERNEL_AVX512 ? BVP4_AVX512_WIDTH : kernel == BVP4_KERNEL_AVX2 ? BVP4_AVX2_WIDTH : BVP4_PORTABLE_WIDTH;
  return (BVP4Lanes){.kernel = kernel, .width = width, .batches = m <= width ? m > 0 : (m + width - 1) / width, .m = m};
}
