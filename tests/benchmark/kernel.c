/* The local kernel's rate, beside that of a loop of nothing but multiply-adds on the same vectors.

   For a panel the kernel assembles A from four terms (8 n^2 operations), factors it (2 n^3 / 3) and solves for four columns (8 n^2).
   It repeats one batch, which stays in cache. */
#include "local/local.h"
#include "runner.h"

enum {
  CHAINS = 12, /* more than two units times a latency of five, and fewer than the registers */
  STEPS = 1000
};

#define PEAK_LOOP(name, lanes, attributes)                                                                                                 \
  attributes static void name(void *state)                                                                                                 \
  {                                                                                                                                        \
    typedef double Vector __attribute__((vector_size(8 * (lanes))));                                                                       \
    const Vector   factor = (Vector){0} + *(double *)state;                                                                                \
    Vector         sum[CHAINS];                                                                                                            \
                                                                                                                                           \
    for (int c = 0; c < CHAINS; c++) sum[c] = factor * (double)c;                                                                          \
    for (int step = 0; step < STEPS; step++) {                                                                                             \
      _Pragma("GCC unroll 12") for (int c = 0; c < CHAINS; c++) sum[c] = sum[c] * factor + factor;                                         \
    }                                                                                                                                      \
    for (int c = 0; c < CHAINS; c++) *(volatile Vector *)&sum[0] = sum[c];                                                                 \
  }

PEAK_LOOP(PeakPortable, 2, )
#if BVP4_HAVE_AVX
PEAK_LOOP(PeakAVX2, 4, __attribute__((target("avx2,fma"))))
PEAK_LOOP(PeakAVX512, 8, __attribute__((target("avx512f"))))
#endif

static const struct {
  BVP4KernelType type;
  PetscInt       width;
  void (*peak)(void *state);
} kernels[] = {
#if BVP4_HAVE_AVX
  {BVP4_KERNEL_AVX512, 8, PeakAVX512},
  {BVP4_KERNEL_AVX2, 4, PeakAVX2},
#endif
  {BVP4_KERNEL_PORTABLE, 2, PeakPortable}};

static void Factor(void *state)
{
  ((BVP4Local *)state)->kernel->factor(state, 0);
}

/* One batch of panels of width 0.1, with a_j = 1 + j x. */
static PetscErrorCode CreateBatch(BVP4KernelType type, PetscInt width, PetscInt n, BVP4Local *local)
{
  _Alignas(64) PetscReal x[BVP4_MAX_NODES * BVP4_MAX_WIDTH];
  BVP4PerLane            length;
  const BVP4Rule        *rule;

  PetscFunctionBeginUser;
  for (PetscInt i = 0; i <= width; i++) x[i] = 0.1 * i;
  PetscCall(BVP4RuleGet_Private(n, &rule));
  PetscCall(BVP4LocalSetPanels_Private(local, rule, BVP4_FORM_DERIVATIVES, type, BVP4_LOCAL_BATCHED, width, x));
  (void)local->kernel->nodes(local, 0, x);
  for (PetscInt j = 0; j < 5; j++)
    for (PetscInt i = 0; i < local->block; i++) local->a[j * local->block + i] = 1 + j * x[i];
  (void)local->kernel->divide(local, 0, 1, length.lane);
  PetscFunctionReturn(0);
}

int main(int argc, char *argv[])
{
  static const PetscInt nodes[] = {8, 16, 32};
  PetscReal             seconds = 1;
  double                factor = 0.5;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetReal(NULL, NULL, "-seconds", &seconds, NULL));
  printf("| kernel | n | ns per panel | Gflop/s | measured peak, Gflop/s | share of the peak |\n|---|--:|--:|--:|--:|--:|\n");
  for (size_t k = 0; k < PETSC_STATIC_ARRAY_LENGTH(kernels); k++) {
    const PetscInt width = kernels[k].width;
    BVP4Local      locals[3] = {{0}};
    Runner         r[4] = {[3] = {.solve = kernels[k].peak, .state = &factor}};

    if (!BVP4KernelRuns_Private(kernels[k].type)) continue;
    for (int i = 0; i < 3; i++) {
      PetscCall(CreateBatch(kernels[k].type, width, nodes[i], &locals[i]));
      r[i] = (Runner){.solve = Factor, .state = &locals[i]};
    }
    Compete(4, r, seconds / 4);
    for (int i = 0; i < 3; i++) {
      const double n = nodes[i], ns = 1e3 * r[i].us / width, rate = (2 * n / 3 + 16) * n * n / ns;
      const double peak = 2.0 * CHAINS * STEPS * width / (1e3 * r[3].us);

      printf("| %s | %.0f | %.0f | %.1f | %.1f | %.0f %% |\n", BVP4KernelTypes[kernels[k].type], n, ns, rate, peak, 100 * rate / peak);
      PetscCall(BVP4LocalDestroy_Private(&locals[i]));
    }
  }
  PetscCall(BVP4RulesDestroy_Private());
  PetscCall(PetscFinalize());
  return 0;
}
