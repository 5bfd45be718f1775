/* Functions of x as a graph in which equal subexpressions are one node. A node is named by its index.

   The first failure is recorded in the graph. From then on every operation returns a harmless result, so formulas read as
   formulas; whoever owns the graph raises the error once, with BVP4GraphRaise_Private(). The graph owns all its memory. */
#pragma once

#include "compat.h"

/* The limits that docs/language.md states. */
enum {
  MAX_TEXT_BYTES = 4000000,
  MAX_NESTING = 200,
  MAX_NODES = 1000000,  /* distinct subexpressions; also the terms of one linear form */
  MAX_PIECES = 8000000, /* of all piecewise functions, intermediate ones included */
  MAX_WORK = 50000000,  /* elementary steps of the expansion: about a second */
  MAX_TABLE_ROWS = 1000000,
  MAX_TABLE_BYTES = 100000000,
  MAX_ORDER = 1000 /* of a Bessel function, whose cost grows with it */
};

/* The C library's function at the working precision. */
#if defined(PETSC_USE_REAL___FLOAT128)
  #define REAL_FUNCTION(name) name##q
#elif defined(PETSC_USE_REAL_SINGLE)
  #define REAL_FUNCTION(name) name##f
#else
  #define REAL_FUNCTION(name) name
#endif

typedef enum {
  OP_CONSTANT,
  OP_X,
  OP_UNKNOWN, /* cannot be had before the interval is known */
  OP_STAIRS,  /* piecewise constant */
  OP_LINES,   /* piecewise linear */
  OP_ADD,
  OP_SUB,
  OP_MUL,
  OP_DIV,
  OP_POW,
  OP_GATE, /* a b for stairs a, and zero wherever a is, even if b is not finite there */
  OP_MAX,  /* c is step(a - b) */
  OP_MIN,  /* c is step(b - a) */
  OP_ABS,  /* c is step(a) */
  OP_NEG,
  OP_POWI,    /* a^n by multiplication, n >= 2 */
  OP_BESSELJ, /* of order n */
  OP_BESSELY,
  OP_SIN,
  OP_COS,
  OP_TAN,
  OP_ASIN,
  OP_ACOS,
  OP_ATAN,
  OP_SINH,
  OP_COSH,
  OP_TANH,
  OP_SECH,
  OP_ASINH,
  OP_ACOSH,
  OP_ATANH,
  OP_EXP,
  OP_LOG,
  OP_LOG10,
  OP_LOG2,
  OP_SQRT,
  OP_CBRT,
  OP_ERF,
  OP_ERFC
} Op;

enum {
  NONE = -1,
  NODE_ZERO = 0,
  NODE_ONE = 1,
  NODE_X = 2,
  NODE_UNKNOWN = 3
};

typedef struct {
  Op          op;
  int         a, b, c;     /* operands, or NONE; c only tells where the corners are */
  int         n, first;    /* stairs and lines have the pieces first to first + n - 1 */
  int         derivative;  /* NONE until it is asked for */
  int         next;        /* in the same hash bucket */
  int         stamp, slot; /* the last walk that came by, and the position in its order */
  PetscBool   rough;       /* may have a jump or a corner */
  PetscScalar value;       /* of a constant */
  PetscReal   size;        /* of the terms that a constant was summed from: its rounding error is about eps times this */
  const char *name;        /* of a table, in the user's text */
} Node;

/* A piece runs from x to the next one's x; one more entry closes the last piece. value and end are its limits at the two. */
typedef struct {
  PetscReal   x;
  PetscScalar value, end, slope;
} Piece;

typedef struct {
  PetscReal x, tolerance;
  int       next;
} Place;

/* One term of a linear form: see form.h. */
typedef struct Term Term;

enum {
  MAX_SOURCES = 4 + 1,
  MESSAGE_BYTES = 1600 /* PetscError() cuts its message at 2048 */
};

typedef struct {
  PetscBool has_interval;
  PetscReal a, b;

  Node  *node;
  Piece *piece;
  Place *place;
  Term  *term;
  int   *bucket, *place_bucket, *order, *path;
  int    nnodes, npieces, nplaces, nterms, stamp;
  struct {
    int node, piece, place, term, bucket, place_bucket, order, path;
  } room;
  double work;

  struct {
    const char *option, *text;
  } source[MAX_SOURCES];
  int            nsources;
  const char    *at; /* the place in one of the sources that a failure is blamed on, or NULL */
  PetscBool      failed;
  PetscErrorCode error; /* of a PETSc call, which has raised it already */
  char           message[MESSAGE_BYTES];
} Graph;

/* failure.c */
PETSC_INTERN void           BVP4GraphSource_Private(Graph *g, const char option[], const char text[]);
PETSC_INTERN void           BVP4GraphFail_Private(Graph *g, const char *at, const char format[], ...) PETSC_ATTRIBUTE_FORMAT(3, 4);
PETSC_INTERN PetscErrorCode BVP4GraphRaise_Private(MPI_Comm comm, const Graph *g);
/* These three return whether all is still well. `array` is the address of a pointer to *room items. */
PETSC_INTERN PetscBool BVP4GraphCall_Private(Graph *g, PetscErrorCode error);
PETSC_INTERN PetscBool BVP4GraphSpend_Private(Graph *g, double steps);
PETSC_INTERN PetscBool BVP4GraphReserve_Private(Graph *g, void *array, int *room, int count, size_t bytes);
PETSC_INTERN void      BVP4GraphTooLarge_Private(Graph *g);

/* graph.c */
PETSC_INTERN PetscErrorCode BVP4GraphCreate_Private(Graph **g);
PETSC_INTERN PetscErrorCode BVP4GraphDestroy_Private(Graph **g);
PETSC_INTERN int            BVP4GraphIntern_Private(Graph *g, Node node);
PETSC_INTERN int            BVP4GraphConstant_Private(Graph *g, PetscScalar value, PetscReal size);
typedef enum {
  WALK_VALUES,          /* what it takes to evaluate */
  WALK_CORNERS,         /* the operands c as well */
  WALK_UNDIFFERENTIATED /* not the nodes whose derivative is known */
} Walk;
/* Lists the nodes under the roots in g->order, operands first, and returns how many. A root may be NONE. */
PETSC_INTERN int BVP4GraphWalk_Private(Graph *g, Walk walk, int nroots, const int roots[]);

/* algebra.c */
PETSC_INTERN int BVP4GraphApply_Private(Graph *g, Op op, int a, int b, int n);

/* sums.c. Adds count >= 1 nodes, and overwrites the array. */
PETSC_INTERN int BVP4GraphSum_Private(Graph *g, int count, int terms[]);

/* calculus.c. The derivative is the classical one, between the jumps; only a function that is not rough can be composed. */
PETSC_INTERN int BVP4GraphDerivative_Private(Graph *g, int f);
PETSC_INTERN int BVP4GraphCompose_Private(Graph *g, int f, int argument);

/* pieces.c */
PETSC_INTERN void BVP4GraphSetInterval_Private(Graph *g, PetscReal a, PetscReal b);
/* The known place that equals x up to the rounding of terms of this size; else x, which is known from then on. */
PETSC_INTERN PetscReal BVP4GraphSnap_Private(Graph *g, PetscReal x, PetscReal size);
/* To make a piecewise function, note first = g->npieces, append pieces from left to right, and close it at x. */
PETSC_INTERN void BVP4PiecesAppend_Private(Graph *g, Piece piece);
PETSC_INTERN void BVP4PiecesAppendStair_Private(Graph *g, int first, PetscReal x, PetscScalar value);
PETSC_INTERN int  BVP4PiecesClose_Private(Graph *g, Op op, int first, PetscReal x);
PETSC_INTERN int  BVP4PiecesCombine_Private(Graph *g, Op op, int a, int b, int n);
/* The jumps and corners of the roots and the `extra` places already in *x, ascending and distinct. Free *x with PetscFree(). */
PETSC_INTERN int BVP4GraphBreakpoints_Private(Graph *g, int nroots, const int roots[], int extra, PetscReal *x[]);

/* switches.c */
PETSC_INTERN int BVP4GraphStep_Private(Graph *g, int f);
PETSC_INTERN int BVP4GraphCorner_Private(Graph *g, Op op, int a, int b);
/* Whether f is visibly slope (x - root). The root is snapped. */
PETSC_INTERN PetscBool BVP4GraphLinearRoot_Private(Graph *g, int f, PetscReal *root, PetscReal *slope);

/* spikes.c. Appends the centres of the roots' narrow spikes and fronts to the `count` places in *x, and returns the new count. */
PETSC_INTERN int BVP4GraphSpikes_Private(Graph *g, int nroots, const int roots[], int count, PetscReal *x[]);

/* number.c. Reads digits[.digits][exponent] at the working precision, whatever the locale, and returns its length or 0. */
PETSC_INTERN size_t BVP4ReadNumber_Private(const char text[], PetscReal *value);

#define Fail BVP4GraphFail_Private

static inline PetscBool IsFinite(PetscScalar z)
{
  return (PetscBool)(PetscAbsReal(PetscRealPart(z)) <= PETSC_MAX_REAL && PetscAbsReal(PetscImaginaryPart(z)) <= PETSC_MAX_REAL);
}

static inline PetscBool IsConstant(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_CONSTANT);
}

static inline PetscBool IsRealConstant(const Graph *g, int f)
{
  return (PetscBool)(IsConstant(g, f) && PetscImaginaryPart(g->node[f].value) == 0 && IsFinite(g->node[f].value));
}

static inline PetscBool IsFlat(const Graph *g, int f)
{
  return (PetscBool)(g->node[f].op == OP_CONSTANT || g->node[f].op == OP_STAIRS);
}

static inline PetscScalar ValueOf(const Graph *g, int f)
{
  return g->node[f].value;
}

/* The largest |x| in the interval. */
static inline PetscReal Reach(const Graph *g)
{
  return PetscMax(PetscAbsReal(g->a), PetscAbsReal(g->b));
}

static inline int Constant(Graph *g, PetscScalar value)
{
  return BVP4GraphConstant_Private(g, value, 0);
}

static inline int Unary(Graph *g, Op op, int a)
{
  return BVP4GraphApply_Private(g, op, a, NONE, 0);
}

static inline int Neg(Graph *g, int a)
{
  return Unary(g, OP_NEG, a);
}

static inline int Add(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_ADD, a, b, 0);
}

static inline int Sub(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_SUB, a, b, 0);
}

static inline int Mul(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_MUL, a, b, 0);
}

static inline int Div(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_DIV, a, b, 0);
}

static inline int Pow(Graph *g, int a, int b)
{
  return BVP4GraphApply_Private(g, OP_POW, a, b, 0);
}

static inline int Derivative(Graph *g, int f)
{
  return BVP4GraphDerivative_Private(g, f);
}
