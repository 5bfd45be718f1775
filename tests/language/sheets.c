/* Columns chosen from sheets and input decks, tables at other arguments, and tables that cover only a part. Only rank 0 writes and reads. */
#include "common.h"

static char path[64];

static PetscErrorCode Write(const char name[], const char text[])
{
  PetscMPIInt rank;

  PetscFunctionBeginUser;
  PetscCallMPI(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  if (rank == 0) {
    FILE *file = fopen(name, "wb");

    Check(file, "Cannot create %s", name);
    Check((fputs(text, file) >= 0) & !fclose(file), "Cannot write %s", name);
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

typedef struct {
  const char *file, *list; /* $ in the list is the file's name */
  const char *load, *definitions, *interval;
} Case;

typedef struct {
  BVP4TextSource source;
  char           list[400], equation[200];
} Stated;

static PetscErrorCode State(const Case *c, Stated *s)
{
  size_t length = 0;

  PetscFunctionBeginUser;
  PetscCall(Write(path, c->file));
  for (const char *p = c->list; *p; p++)
    length += (size_t)snprintf(s->list + length, sizeof(s->list) - length, "%.*s", *p == '$' ? 64 : 1, *p == '$' ? path : p);
  (void)snprintf(s->equation, sizeof(s->equation), "u'''' = %s", c->load ? c->load : "q");
  s->source = (BVP4TextSource){
    .equation = s->equation, .definitions = c->definitions, .tables = s->list, .interval = c->interval ? c->interval : "0,4"};
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The load must be 10, 30 and 20 at x = 0, 2 and 4, and linear between. All numbers are exact in binary. */
static PetscErrorCode ExpectLoad(const Case *c)
{
  const PetscReal expected[] = {10, 20, 30, 25, 20};
  Stated          s;
  BVP4Text       *text;

  PetscFunctionBeginUser;
  PetscCall(State(c, &s));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &s.source, &text));
  for (int k = 0; k < LENGTH(expected); k++) {
    PetscScalar f;

    PetscCall(LoadAt(text, k, &f));
    PetscCall(ExpectNear(c->file, f, expected[k], 0));
  }
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static const char plain[] = "z,m,q\n0,5,10\n2,6,30\n4,7,20\n";

static const char deck[] = "------- TOWER INPUT FILE -------\n"
                           "A tower of 4 m, with 3 stations\n"
                           "     3   Stations   - Number of stations\n"
                           "   1.0   Tuner(1)   - Stiffness of mode 1, in plane 2 (-)\n"
                           "   1.0   Tuner(2)   - Stiffness of mode 2, in plane 2 (-)\n"
                           "------- DISTRIBUTED PROPERTIES -------\n"
                           "  Fraction    Mass    q\n"
                           "   (-)   (kg/m)   (N m^2)\n"
                           "0.0000E+00\t5.0E+00  1.0E+01\n"
                           "5.0000E-01  6.0E+00  3.0E+01\n"
                           "1.0000E+00\t7.0E+00\t2.0E+01\n"
                           "------- SHAPES -------\n"
                           "  0.7004   Shape(2) - Mode 1, coefficient of x^2 term\n"
                           "  2.1963   Shape(3) -       , coefficient of x^3 term\n";

static const char two[] = "Case 1\nx m q\n0 1 1\n4 1 1\nCase 2\nx k q\n0 10 10\n2 30 30\n4 20 20\n";

static PetscErrorCode TestChoices(void)
{
  const Case cases[] = {
    {plain, .list = "q=$:3"},
    {plain, .list = "q=$:q"},
    {plain, .list = "q = \"$\":Q"},
    {plain, .list = "q='$:q'"},
    {plain, .list = "$"},
    {plain, .list = "$:q"},
    {plain, .list = "p=$:2,$;r=$:z:m", "q + p - r + m - p"},
    {deck, .list = "$", "q(x/4)"},
    {deck, .list = "p=$:3", "p(x/L)", "L = 4"},
    {two, .list = "q=$:k"},
    {two, .list = "q=$:@2:3"},
    {two, .list = "$", "k"},
    {two, .list = "$:@2"},
    {"0 1\n4 1\n\n0 10\n2 30\n4 20\n", .list = "q=$:@2"},
    /* Spreadsheets. */
    {"\"Tower, rev. 2\",,,,\nHeight (m),\"Mass, in all\",\"Line load\n[N/m]\",,\n0,\"1,200.5\",10,,\n2,6,30,,\n,,,,\n4,7,20,,\n,,,,\n",
     .list = "$", "Line_load"},
    {"z,\"a, b\",\"q (kN/m, net)\"\n0,10,10\n2,30,30\n4,20,20\n", .list = "p=$:\"a, b\",q=$:q (kN/m, net)", "2*q - p"},
    {"Teil;z;m;q;\n;m;kg/m;kN/m;\nFuß;0,0;1.200,5;10,0;\nMitte;2,0;6;30,0;\nKopf;4,0;7;20,0;\nSumme;;1.213,5;60;\nMittel;;404,5;20;\n",
     .list = "q=$:4"},
    {"z,D,q\nm,m,N\n0,5,10\n2,6,30\n4,7,20\n", .list = "$"},
    {"Tower,of,steel\nz,m,t\n0,5,10\n2,6,30\n4,7,20\n", .list = "$", "t"},
    {"z;a;q\n0;0.5;10.000\n2;6;30.000\n4;7;20.000\n", .list = "q=$:3"},
    {"z\tm\tq\n-1\t\t\n0\t\t10\n2\t6\t30\n4\t7\t20\n5\t8\t\n", .list = "$"},
    {"\tz\tq\tnote\n0\t0\t10\t\n1\t2\t30\t\n2\t4\t20\t\n", .list = "$"},
    {",z,q\n0,0,10\n1,2,30\n2,4,20\n", .list = "q=$"},
    {"Station,x,q\n1,0,10\n2,2,30\n3,4,20\n", .list = "$"},
    {"Station,z,q\n1,0,10\n2,2,30\n3,4,20\n", .list = "$:z:*"},
    {"z,m,,z,q\n0,1,,0,10\n4,1,,2,30\n,,,4,20\n", .list = "$"},
    {"z,m,q\n0,#N/A,10\n2,6,30\n3,?,25\n4,7,20\n", .list = "$"},
    {"z,2023,2024\n0,5,10\n2,6,30\n4,7,20\n", .list = "q=$:2024"},
    {"z,m,q\nLower part,,\n0,5,10\n2,6,30\nUpper part,,\n4,7,20\n", .list = "$"},
    /* Text that people and programs lay out. */
    {"Depth  Soil  q\n0  soft clay  10\n2  sand  30\n4  very hard rock  20\n", .list = "$"},
    {"# z m q\n0 5 10\n2 6 30\n4 7 20\n", .list = "$"},
    {"z\t\tm\tq\n0\t5\t10\n2\t6\t30\n4\t7\t20\n", .list = "$"},
    {"z (m) m (kg/m) q (N m^-1)\n0 5 10 foot\n2 - 30\n4 7 20 top flange 2\n", .list = "q=$:1:3,p=$:q", "2*q - p"},
    {"Part   z   Mass density   q\nLower shaft 0 5 10\nJoint 2 6 30\nUpper shaft 4 7 20\n", .list = "$", "q + 0*Mass_density"},
    {"0,0 500,5 10,0\n2,0 600,5 30,0\n4,0 700,5 20,0\n", .list = "q=$:3"},
    {"| z | m | q |\n|---|---|---|\n| 0 | 5 | 10 |\n|---|---|---|\n| 2 | 6 | 30 |\n| 4 | 7 | 20 |\n", .list = "q=$:3"},
    /* A header takes no name that has a meaning. */
    {"z,e,sin,pi,L,q\n0,7,7,7,7,5\n2,7,7,7,7,15\n4,7,7,7,7,10\n", .list = "$", "q*log(e) + sin(0) + L - 4", "L = 4; q = 2*q", "0,L"},
    {plain, .list = "q=$:m,$", "r + q - m", "r = 30 - 10*max(2 - x, 0) - 5*max(x - 2, 0)"},
    /* A file that is titles and two columns is that, whatever its titles are. */
    {"1 2 3\n4 5 6\n0,10\n2,30\n4,20\n", .list = "q=$"},
    /* Other arguments. */
    {"8,10\n7,30\n6,20\n", .list = "p=$", "p(8 - x/2)"},
    {"8,5\n7,15\n6,10\n", .list = "p=$", "s(x/2) + p(6.5) - 12.5", "r = 2*p; s = r(8 - x)"},
    /* Parts. */
    {"z,a,b\n0,10,\n2,30,30\n4,,20\n", .list = "$", "step(2 - x)*a + step(x - 2)*b + a(2) - b(2)"},
    {"0,10\n2,30\n4,20\n8,20\n", .list = "q=$", "step(8 - x)*q", NULL, "0,inf"},
  };

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) PetscCall(ExpectLoad(&cases[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestRefusals(void)
{
  const char part[] = "2,30\n4,20\n";
  const struct {
    Case        c;
    const char *words;
  } cases[] = {
    {{plain, .list = "q=$"}, "more than two columns of numbers: 1 (z), 2 (m), 3 (q); choose"},
    {{plain, .list = "q=$:4"}, "no column '4'"},
    {{plain, .list = "q=$:0"}, "no column '0'"},
    {{plain, .list = "q=$:EI"}, "no column 'EI'; its columns of numbers are 1 (z), 2 (m), 3 (q)"},
    {{plain, .list = "q=$:z"}, "is x itself"},
    {{plain, .list = "q=$:1:2:3"}, "expected FILE:COLUMN"},
    {{plain, .list = "q=$:@2:3"}, "no table @2"},
    {{two, .list = "q=$:3"}, "several tables: @1 at line 3 ('x m q'), @2 at line 7 ('x k q'); choose"},
    {{two, .list = "q=$:q"}, ":@2:q"},
    {{two, .list = "$"}, "more than one column is called q"},
    {{"z,q (a),q (b)\n0,1,2\n4,1,2\n", .list = "q=$:q"}, "more than one column"},
    {{"0,1,2\n4,1,2\n", .list = "$"}, "needs a name"},
    {{"z,D,t\nm,m,mm\n0,1,2\n4,1,2\n", .list = "$", "m"}, "unknown name 'm'"},
    {{"z,m,q\n0,5,10\n2,6,\n4,7,20\n", .list = "$"}, "line 3: '2,6,' lacks"},
    {{"z m q\n0 5 10\n2 30\n4 7 20\n", .list = "q=$:2"}, "line 3: '2 30' does not have the columns"},
    {{"\"z\n(m)\",m,q\n0,5,10\n2,6,?\n4,7,20\n", .list = "$"}, "line 4: '?' is not a finite number"},
    {{"z,m,,depth,q\n0,1,,0,10\n4,1,,5,30\n", .list = "$"}, "may be column 1 or 4"},
    {{"Station,z,q\n1,0,10\n2,2,30\n3,4,20\n", .list = "$"}, "may only count the rows"},
    {{"Case,z,q\n7,0,10\n7,2,30\n7,4,20\n", .list = "$"}, "Its x is column 1; choose another"},
    {{"z,m,q\nabout 0,5,10\n2,6,30\n4,7,20\n", .list = "$"}, "does not take in line 2: 'about 0,5,10'"},
    {{deck, .list = "$"}, "write q(x/L)"},
    {{deck, .list = "$", "q(x/3)"}, "q is used from x = 3 to 4"},
    {{deck, .list = "$", "q(x^2/16)"}, "a linear function"},
    {{part, .list = "q=$"}, "q is used from x = 0 to 2, which its table does not cover"},
    {{part, .list = "q=$", "step(x - 1)*q"}, "from x = 1 to 2"},
    {{part, .list = "q=$", "max(q, 0)"}, "does not cover"},
    {{part, .list = "q=$", "step(q - 25)"}, "does not cover"},
    {{part, .list = "q=$", "q''"}, "does not cover"},
    {{part, .list = "q=$", "q(1)"}, "q is used at 1,"},
    {{part, .list = "q=$", "q(5)"}, "q is used at 5,"},
    {{part, .list = "q=$", "q*delta(x - 1)"}, "q is used at 1,"},
    {{part, .list = "q=$", "integral(q)"}, "from x = 0 to 2"},
    {{part, .list = "q=$", "q", NULL, "2,inf"}, "from x = 4 to inf"},
  };
  Stated s;

  PetscFunctionBeginUser;
  for (int k = 0; k < LENGTH(cases); k++) {
    PetscCall(State(&cases[k].c, &s));
    PetscCall(ExpectRefusal(&s.source, cases[k].words, NULL));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* The longest name of a file that exists wins. */
static PetscErrorCode TestColonInName(void)
{
  char other[80];

  PetscFunctionBeginUser;
  (void)snprintf(other, sizeof(other), "%s:2", path);
  PetscCall(Write(other, "z,q\n0,10\n2,30\n4,20\n"));
  PetscCall(ExpectLoad(&(Case){plain, .list = "q=$:2"}));
  PetscCall(ExpectLoad(&(Case){plain, .list = "q=$:2:2"}));
  PetscCallMPI(MPI_Barrier(PETSC_COMM_WORLD));
  (void)remove(other);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode TestEcho(void)
{
  Stated    s;
  BVP4Text *text;

  PetscFunctionBeginUser;
  PetscCall(State(&(Case){deck, .list = "$", "q(x/4)*Mass(1 - x/4)"}, &s));
  PetscCall(BVP4TextCreate_Private(PETSC_COMM_WORLD, &s.source, &text));
  Check(!strcmp(text->equation, "u'''' = q(x/4)*Mass(1 - x/4)"), "Shown as %s", text->equation);
  PetscCall(BVP4TextDestroy_Private(&text));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int main(int argc, char **argv)
{
  PetscMPIInt size;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &size));
  (void)snprintf(path, sizeof(path), "sheet, %d ranks.csv", size);
  PetscCall(TestColonInName());
  PetscCall(TestChoices());
  PetscCall(TestRefusals());
  PetscCall(TestEcho());
  PetscCall(PetscFinalize());
  return 0;
}
