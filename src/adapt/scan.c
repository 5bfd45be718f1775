/* Which data is looked at on each panel, and how. */
#include "adapt/misfit.h"

/* Toward an infinite end the pieces double, and each gets this share of the points. */
#define CUT_PIECES 8

static PetscErrorCode Append(BVP4Findings *findings, BVP4Finding finding)
{
  PetscFunctionBegin;
  if (findings->count == findings->capacity) {
    BVP4Finding *larger;

    PetscCall(PetscMalloc1(2 * findings->count + BVP4_DATA, &larger));
    PetscCall(PetscArraycpy(larger, findings->finding, findings->count));
    PetscCall(PetscFree(findings->finding));
    findings->finding = larger;
    findings->capacity = 2 * findings->count + BVP4_DATA;
  }
  findings->finding[findings->count++] = finding;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A plain look is the cheaper one, and mostly finds nothing. */
static PetscErrorCode LookAt(BVP4Scan *scan, unsigned groups, PetscBool formulas, BVP4Findings *findings)
{
  PetscBool proved = PETSC_FALSE;

  PetscFunctionBegin;
  if (groups && formulas) PetscCall(BVP4ProveResolved_Private(scan, groups, &proved));
  if (!groups || proved) PetscFunctionReturn(PETSC_SUCCESS);
  for (PetscBool plain = PETSC_TRUE; plain; plain = scan->doubtful) {
    PetscCall(BVP4ScanBegin_Private(scan, groups, (PetscBool)!scan->doubtful));
    if (formulas) PetscCall(BVP4ScanFormulas_Private(scan, &proved));
    if (!proved) PetscCall(BVP4ScanGrid_Private(scan));
  }
  for (PetscInt i = 0; i < scan->ndata; i++) {
    const BVP4Datum *datum = &scan->datum[scan->used[i]];

    if (datum->amount > 0)
      PetscCall(Append(findings, (BVP4Finding){scan->panel, scan->used[i], datum->amount, datum->place, datum->reach}));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Adds a group to those that vary, and to those that are not formulas, as its data demands. */
static void Classify(const BVP4Data *data, unsigned group, unsigned *varying, unsigned *opaque)
{
  if (!data->sample || data->constant) return;
  *varying |= group;
  if (!data->enclose) *opaque |= group;
}

/* What is known from an earlier scan, and how far it has been read. */
typedef struct {
  const BVP4Verdict *verdict;
  unsigned           changed;
  PetscInt           panel, finding;
} Memory;

/* Copies the findings that still hold on the scan's panel, and takes their groups out of `groups`. */
static PetscErrorCode Recall(const BVP4Scan *scan, Memory *memory, unsigned *groups, BVP4Findings *findings)
{
  const BVP4Mesh     *mesh = memory->verdict->mesh;
  const BVP4Findings *old = &memory->verdict->findings;

  PetscFunctionBegin;
  if (!mesh || mesh->rule != scan->mesh->rule || memory->changed & BVP4_GROUP_L) PetscFunctionReturn(PETSC_SUCCESS);
  while (memory->panel < mesh->partition.m && mesh->partition.x[memory->panel] < scan->left) memory->panel++;
  if (memory->panel == mesh->partition.m) PetscFunctionReturn(PETSC_SUCCESS);
  if (mesh->partition.x[memory->panel] != scan->left || mesh->partition.x[memory->panel + 1] != scan->right)
    PetscFunctionReturn(PETSC_SUCCESS);
  *groups &= memory->changed;
  for (; memory->finding < old->count && old->finding[memory->finding].panel <= memory->panel; memory->finding++) {
    BVP4Finding finding = old->finding[memory->finding];

    if (finding.panel < memory->panel || BVP4GroupOf_Private(finding.datum) & memory->changed) continue;
    finding.panel = scan->panel;
    PetscCall(Append(findings, finding));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ScanPanels(BVP4Scan *scan, Memory *memory, unsigned varying, unsigned opaque, PetscInt points, BVP4Findings *findings)
{
  const BVP4Domain    *domain = scan->mesh->domain;
  const BVP4Partition *partition = &scan->mesh->partition;

  PetscFunctionBegin;
  BVP4ScanSetRule_Private(scan);
  for (scan->panel = 0; scan->panel < partition->m; scan->panel++) {
    unsigned groups = varying;

    scan->left = partition->x[scan->panel];
    scan->right = partition->x[scan->panel + 1];
    if (BVP4IsCut_Private(domain)) scan->spacing = CUT_PIECES * BVP4PieceLength_Private(domain, scan->left) / points;
    PetscCall(Recall(scan, memory, &groups, findings));
    PetscCall(LookAt(scan, groups & ~opaque, PETSC_TRUE, findings));
    PetscCall(LookAt(scan, groups & opaque, PETSC_FALSE, findings));
  }
  PetscCall(BVP4FaultsRaise_Private(scan->equation, partition, &scan->faults));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Scan(const BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points, BVP4KernelType kernel,
                           Memory memory, BVP4Findings *findings)
{
  unsigned       varying = 0, opaque = 0;
  BVP4Buffer     buffer = {0};
  BVP4Scan      *scan;
  PetscErrorCode status;

  PetscFunctionBegin;
  findings->count = 0;
  Classify(&equation->L, BVP4_GROUP_L, &varying, &opaque);
  Classify(load ? &load->force : &equation->B, BVP4_GROUP_OTHER, &varying, &opaque);
  if (load) Classify(&load->imposed, BVP4_GROUP_OTHER, &varying, &opaque);
  if (!points || !varying || (load && BVP4IsNodal_Private(equation, load))) PetscFunctionReturn(PETSC_SUCCESS);

  PetscCall(BVP4BufferReserve_Private(&buffer, BVP4_ARRAY(scan, 1)));
  scan->mesh = mesh;
  scan->equation = equation;
  scan->load = load;
  scan->kernel = BVP4LocalKernel_Private(BVP4LanesCreate_Private(kernel, BVP4_SCAN_CHUNK).kernel, equation->form);
  scan->spacing = (mesh->domain->b - mesh->domain->a) / points;
  scan->faults = BVP4NoFaults_Private();
  scan->doubtful = PETSC_FALSE;
  status = ScanPanels(scan, &memory, varying, opaque, points, findings);
  PetscCall(BVP4BufferDestroy_Private(&buffer));
  PetscCall(status);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4Scan_Private(const BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points,
                                BVP4KernelType kernel, BVP4Findings *findings)
{
  return Scan(mesh, equation, load, points, kernel, (Memory){.verdict = &(BVP4Verdict){0}}, findings);
}

PetscErrorCode BVP4Rescan_Private(BVP4Mesh *mesh, const BVP4Equation *equation, const BVP4Load *load, PetscInt points,
                                  BVP4KernelType kernel, unsigned changed, BVP4Verdict *verdict)
{
  BVP4Findings   findings = {0};
  PetscErrorCode status;

  PetscFunctionBegin;
  if (points != verdict->points) changed = BVP4_GROUP_L | BVP4_GROUP_OTHER;
  if (mesh == verdict->mesh && !changed) PetscFunctionReturn(PETSC_SUCCESS);
  status = Scan(mesh, equation, load, points, kernel, (Memory){.verdict = verdict, .changed = changed}, &findings);
  PetscCall(BVP4VerdictDestroy_Private(verdict));
  verdict->findings = findings;
  verdict->points = points;
  PetscCall(status);
  PetscCall(BVP4MeshHold_Private(mesh, &verdict->mesh));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4VerdictDestroy_Private(BVP4Verdict *verdict)
{
  PetscFunctionBegin;
  PetscCall(BVP4MeshDestroy_Private(&verdict->mesh));
  PetscCall(PetscFree(verdict->findings.finding));
  *verdict = (BVP4Verdict){0};
  PetscFunctionReturn(PETSC_SUCCESS);
}
