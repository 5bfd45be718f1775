/* One table in the forms that people save it in, and the files that must be refused. Only rank 0 reads. */
#include "common.h"
#include "language/graph/graph.h"

static char path[64], option[160];

static PetscErrorCode Write(const char bytes[], size_t size)
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  if (rank == 0) {
    FILE *file = fopen(path, "wb");

    Check(file, "Cannot create %s", path);
    Check((fwrite(bytes, 1, size, file) == size) & !fclose(file), "Cannot write %s", path);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The function rises from -1.5 at 0 to 2.5 at 0.5, jumps to 1250 and falls to 2 at 2. Every number here is exact in binary. */
static PetscErrorCode ExpectTable(const char bytes[], size_t size)
{
  const BVP4TextSource source = {.equation = "u'''' = q(x) + 0*p", .tables = option, .interval = "0,2"};
  const PetscReal      eighths[] = {0, 2, 4, 10, 16}, doubled[] = {-3, 1, 2500, 1252, 4};
  BVP4Text            *text;

  PetscFunctionBeginUser;
  PetscCall(Write(bytes, size));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  Check(text->nbreakpoints == 1 && 2 * text->breakpoints[0] == 1 && !strcmp(text->equation, "u'''' = q(x)"), "Misread: %s", bytes);
  for (int k = 0; k < LENGTH(eighths); k++) {
    PetscScalar f;

    PetscCall(LoadAt(text, eighths[k] / 8, &f));
    PetscCall(ExpectNear(bytes, f, doubled[k] / 2, 0));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestForms(void)
{
  const char *const files[] = {
    "0,-1.5\n0.5,2.5\n0.5,1250\n2,2",
    "\uFEFF0,-1.5\r\n0.5,2.5\r\n0.5,1250\r\n2,2\r\n\x1A",
    "2024 survey\rSpan,2\r\rx (m),\"q, in N/m\"\r0, -1.5\r.5, +2.5\r,\r0.5, 1250.\r2, 2\r",
    "# load\n% more\n0 -1.5  # start\n\n// middle\n  0.5\t 2.5\n0.5 1250 ! jump\n2 2\n",
    "x\tq\n0\t\t-1,5\n0,5\t2,5\n0,5\t1\u00A0250\n2\t2\t\n",
    "sep=;\nL\xE4nge;Last \xB5;\n0;\2261,5;\n0,5;2,5;\n0,5;1250;\n;;\n2;2;\n",
    "0,0 -1,5\n0,5 2,5\n0,5 1250\n2 2\n",
    "\"x\",\"q\"\n\"0\",\"\u22121,5\"\n\"0,5\",\"2,5\"\n\"0,5\",\"1.250,0\"\n\"2\",\"2\"\n",
    "0;-1,5\n0,5;2,5\n0,5;1.250\n2;2\n3;1.000,5\n",
    " 0.0D+00 -0.15D+01\n 5.0d-1 2.5Q0\n 0.5E0 0.125+004\n 2.0 2.0\n",
    "0,-1.5\n0.5,2.5\n0.5,1250\n2,2\ntotal\n",
    "Name,x,q,Note\nA,0,-1.5,\nB,0.5,2.5,left\n,0.5,1250,right\nD,2,2,\n",
    "2,2\n0.5,1250\n0.5,2.5\n0,-1.5\n",
    ",x,q\n,-0.5,-5.5\n,0.5,2.5\n,0.5,2.5\n,0.5,1250\n,2,2\n,2,7\n,3,0\n",
    "| x | q |\n|---|---|\n| 0 | -1.5 |\n| 0.5 | 2.5 |\n| 0.5 | 1250 |\n| 2 | 2 |\n",
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(files); k++) PetscCall(ExpectTable(files[k], strlen(files[k])));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* UTF-16 in both byte orders, with and without a mark, and UTF-32 with one. The title ends in a pair of surrogates. */
static PetscErrorCode TestWideEncodings(void)
{
  const char     ascii[] = "\r\n0\t~1.5\r\n0.5\t2.5\r\n0.5\t1250\r\n2\t2\r\n";
  const unsigned start[] = {0xFEFF, 0x8377, 0xD83D, 0xDCC8};

  PetscFunctionBeginUser;
  for (int form = 0; form < 6; form++) {
    const int width = form < 4 ? 2 : 4, big_endian = form % 2;
    char      bytes[256] = "";
    size_t    size = 0;

    for (int k = form < 2; k < LENGTH(start) + LENGTH(ascii) - 1; k++) {
      const unsigned unit = k < LENGTH(start) ? start[k] : ascii[k - LENGTH(start)] == '~' ? 0x2212 : (unsigned)ascii[k - LENGTH(start)];

      for (int b = 0; b < width; b++) bytes[size++] = (char)(unit >> 8 * (big_endian ? width - 1 - b : b));
    }
    PetscCall(ExpectTable(bytes, size));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(void)
{
  const struct {
    const char *file, *words;
  } cases[] = {
    {"", ".csv has no table"},
    {"x\n0\n2\n", "has no table"},
    {"x,q\r\n0,1\r\n1,abc\r\n2,1\r\n", ".csv, line 3: 'abc' is not a finite number"},
    {"x,q\n0,#N/A\n1,1\n2,1\n", "line 2: '0,#N/A'"},
    {"x,q\nO,1\n1,1\n2,1\n", "line 2: 'O,1'"},
    {"x q\n0 1\n1 1\n2 l\n", "line 4: '2 l'"},
    {"0,1\n#REF!,1\n2,1\n", "line 2: '#REF!'"},
    {"0,1\n1,nan\n2,1\n", "line 2: 'nan'"},
    {"0,1\n1,1e99999\n2,1\n", "line 2"},
    {"0,1\n1,5%\n2,1\n", "line 2: '5%'"},
    {"0,1\n1,\n2,1\n", "line 2: '1,' lacks x or the value"},
    {"0,1,5\n2,1,5\n", "With decimal commas, put a semicolon"},
    {"0\t1,250\n2\t1\n", "line 1: '1,250' is ambiguous"},
    {"0;1.250\n2;1\n", "line 1: '1.250' is ambiguous"},
    {"0;1,5\n2;1.5\n", "line 2: '1.5' is ambiguous"},
    {"0,1\n1.5,1\n1,1\n2,1\n", "line 3: x = 1 after 1.5 is out of order"},
    {"0,1\n1,1\n1,2\n1,3\n2,1\n", "line 4: x = 1 has a third value"},
    {"0,1\n1.999,1\n", "q is used from x = 1.999 to 2, which its table does not cover"},
    {"PK\x03\x04 0,1", "not a text file"},
  };
  BVP4TextSource source = {.equation = "u'''' = q", .tables = option, .b = 2};

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    PetscCall(Write(cases[k].file, strlen(cases[k].file)));
    PetscCall(ExpectRefusal(&source, cases[k].words, NULL));
  }
  source.tables = "q=no such file";
  PetscCall(ExpectRefusal(&source, "Cannot read no such file", NULL));
  source.tables = "q=.";
  PetscCall(ExpectRefusal(&source, "Cannot read .", NULL));
  source.tables = "load.csv";
  PetscCall(ExpectRefusal(&source, "Cannot read load.csv", NULL));
  source.tables = "q=";
  PetscCall(ExpectRefusal(&source, "name of a file", NULL));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* A stiffness 1 + k^2 at x = k has a corner at every row, where its slope grows by 2: there [u'''] + 2 u'' / c = 0. */
static PetscErrorCode TestLongTable(void)
{
  enum {
    N = 10000
  };
  const BVP4TextSource source = {.equation = "(q*u'')'' = 1",
                                 .conditions = "clamped(0); free(L)",
                                 .definitions = "L = 1e4; q0 = q(0)",
                                 .tables = option,
                                 .interval = "0,L"};
  String               file = {0};
  BVP4Text            *text;

  PetscFunctionBeginUser;
  for (int k = 0; k <= N; k++) PetscCall(Append(&file, "%d,%d\n", k, 1 + k * k));
  PetscCall(Write(file.text, file.length));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &source, &text));
  Check(text->beam && text->rows[BVP4_FORM_DERIVATIVES].njoints == N - 1, "%" PetscInt_FMT " joints",
        text->rows[BVP4_FORM_DERIVATIVES].njoints);
  for (int k = 1; k < N; k++) {
    const BVP4Rows *rows = &text->rows[BVP4_FORM_DERIVATIVES].joints[k - 1].rows;

    PetscCall(
      ExpectNear("a corner of the stiffness", (rows->left[3][2] + rows->right[3][2]) / rows->right[3][3] * (1 + k * k), 2, 8 * EPS));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscCall(PetscFree(file.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode ExpectAccepted(const char file[], const char equation[], const char interval[])
{
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(Write(file, strlen(file)));
  PetscCall(
    BVP4TextCreate_Private(PETSC_COMM_WORLD, &(BVP4TextSource){.equation = equation, .tables = option, .interval = interval}, &text));
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Rows that crowd toward 0 must not cost quadratic work, and many sums of a long table must not run out of pieces. */
static PetscErrorCode TestDemandingTables(void)
{
  String file = {0}, equation = {0};

  PetscFunctionBeginUser;
  for (int k = 0; k < 20000; k++) PetscCall(Append(&file, "%de-50,%d\n", k, 1 + k % 2));
  PetscCall(Append(&file, "1,1\n"));
  PetscCall(Append(&equation, "u'''' = 0"));
  for (int k = 1; k <= 120; k++) PetscCall(Append(&equation, " + sin(%d + x + q + p)", k));
  PetscCall(ExpectAccepted(file.text, equation.text, "0,1"));
  PetscCall(PetscFree(file.text));
  PetscCall(PetscFree(equation.text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestTooManyRows(void)
{
  const size_t size = 4 * ((size_t)MAX_TABLE_ROWS + 1);
  char        *file;

  PetscFunctionBeginUser;
  PetscCall(PetscMalloc1(size, &file));
  for (size_t k = 0; k < size; k++) file[k] = "0,1\n"[k % 4];
  PetscCall(Write(file, size));
  PetscCall(ExpectRefusal(&(BVP4TextSource){.tables = option, .b = 1}, "more rows than the limit", NULL));
  PetscCall(PetscFree(file));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscMPIInt size;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  (void)snprintf(path, sizeof(path), "table, %d ranks.csv", size);
  (void)snprintf(option, sizeof(option), "q=%s, p(x) = \"%s\"", path, path);
  PetscCall(TestForms());
  PetscCall(TestWideEncodings());
  PetscCall(TestRefusals());
  PetscCall(TestLongTable());
  PetscCall(ExpectAccepted("0,1\n3.14159265358979,1\n", NULL, "0,pi"));
  if (size == 1) PetscCall(TestDemandingTables());
  if (size == 1) PetscCall(TestTooManyRows());
  PetscCall(PetscFinalize());
  return 0;
}
