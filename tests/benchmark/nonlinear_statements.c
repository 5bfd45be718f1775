/* The statements for COLNEW. Each is solved for its highest derivative, and starts where bvp4 does. */
#include "nonlinear_colnew.h"
#include <math.h>
#include <string.h>

/* The pile's least-squares cubic is PILE_START (t^3 - 0.3 t^2), with t = x / 20. */
#define PILE_SHEAR (3e6 / 1.9e9)
#define PILE_START (PILE_SHEAR * 8000 / 6 / 2.9)

static void Row(double row[], double by_u, double by_u1, double by_u2, double by_u3)
{
  row[0] = by_u;
  row[1] = by_u1;
  row[2] = by_u2;
  row[3] = by_u3;
}

// NOLINTBEGIN(misc-unused-parameters): the equations share one signature
static void Logarithm(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double e = exp(-4 * z[0]), s = (1 + x) * (1 + x);

  f[0] = 6 * e - 12 / (s * s);
  J[0][0] = -24 * e;
}

static void Channel(double R, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = R * (z[1] * z[2] - z[0] * z[3]);
  Row(J[0], -R * z[3], R * z[2], R * z[1], -R * z[0]);
}

static void Injection(double x, const double z[], double f[], double J[][MOST_STATES])
{
  Channel(100, z, f, J);
}

/* The pressure constant follows from u'''(0) afterwards. */
static void StrongInjection(double x, const double z[], double f[], double J[][MOST_STATES])
{
  Channel(1000, z, f, J);
}

static void Suction(double x, const double z[], double f[], double J[][MOST_STATES])
{
  Channel(-10, z, f, J);
}

static void WeakSuction(double x, const double z[], double f[], double J[][MOST_STATES])
{
  Channel(-1, z, f, J);
}

static void Shock(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = 2000 * z[2] * (1 - z[3]);
  Row(J[0], 0, 0, 2000 * (1 - z[3]), -2000 * z[2]);
}

static void Blasius(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = -(z[1] * z[2] + z[0] * z[3]) / 2;
  Row(J[0], -z[3] / 2, -z[2] / 2, -z[1] / 2, -z[0] / 2);
}

static void Bratu(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = J[0][0] = 25 * exp(z[0]);
}

static void Mems(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double r = 1 / (1 - z[0]);

  f[0] = 70.09 * r * r;
  J[0][0] = 2 * f[0] * r;
}

/* In units of the length and the gap. z[4] is the integral of u'^2 so far, and z[5] is its total. */
static void Nanobeam(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double L = 2e-6, w = 1e-7, t = 2e-8, g = 5e-8, V = 5, compliance = L * L * L * L / (g * 1.69e11 * w * t * t * t / 12);
  const double stretching = 6 * g * g / (t * t), r = 1 / (1 - z[0]);
  const double electric = compliance * 8.854e-12 * w * V * V / (2 * g * g) * r * r;
  const double casimir = compliance * 1.3e-27 * w / (g * g * g * g) * r * r * r * r;

  f[0] = stretching * z[5] * z[2] + electric + casimir;
  f[1] = z[1] * z[1];
  f[2] = 0;
  Row(J[0], (2 * electric + 4 * casimir) * r, 0, stretching * z[5], 0);
  J[0][5] = stretching * z[2];
  J[1][1] = 2 * z[1];
}

static double Total(const double z[], double gradient[])
{
  gradient[5] = 1;
  return z[5];
}

static void Elastica(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double p = z[1], q = z[2], s = 1 / (1 - p * p), ds = 2 * p * s * s, load = 1.2 * M_PI * M_PI * sqrt(s);

  f[0] = -(4 * p * q * z[3] * s + q * q * q * s * (4 * s - 3) + load * q);
  Row(J[0], 0, -(4 * q * z[3] * (s + p * ds) + q * q * q * (8 * s - 3) * ds + load * q * p * s),
      -(4 * p * z[3] * s + 3 * q * q * s * (4 * s - 3) + load), -4 * p * q * s);
}

/* z[4] and z[5] are the forces of the support and of the spring. */
static void Spans(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[3] + 60 * (x > 2) + z[4] * (x > 4) + z[5] * (x > 7);
  f[1] = 20 * (x > 6) - 4 * z[0] - 50 * z[0] * z[0] * z[0];
  f[2] = f[3] = 0;
  J[0][3] = 1;
  J[0][4] = x > 4;
  J[0][5] = x > 7;
  J[1][0] = -4 - 150 * z[0] * z[0];
}

static double Spring(const double z[], double gradient[])
{
  gradient[0] = -30;
  return -30 * z[0];
}

static void FreeBeam(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[3] + 5 * (x > 4);
  f[1] = -z[0] * z[0] * z[0];
  J[0][3] = 1;
  J[1][0] = -3 * z[0] * z[0];
}

static void Pile(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double EI = 1.9e9, k = 2.2e7, r = 0.9e4 * (3 * x + 3.4), t = tanh(k * z[0] / r);

  f[0] = -r * x * t / EI;
  J[0][0] = -k * x * (1 - t * t) / EI;
}

static void Tensionless(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[3] + 8 * (x > 0);
  f[1] = -4 * fmax(z[0], 0);
  J[0][3] = 1;
  J[1][0] = -4 * (z[0] >= 0);
}

/* z[4] is the speed. */
static void Front(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[2] + z[4] * z[1] - (z[0] * z[0] - 1) * (z[0] - 0.3);
  f[1] = 0;
  Row(J[0], 1 + z[0] * (0.6 - 3 * z[0]), z[4], 1, 0);
  J[0][4] = z[1];
}

static void Strut(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = 13 * z[2] / 6 - z[0] + z[0] * z[0];
  Row(J[0], 2 * z[0] - 1, 0, 13.0 / 6, 0);
}

/* z[4] is the mass so far. */
static void CahnHilliard(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = 400 * ((3 * z[0] * z[0] - 1) * z[2] + 6 * z[0] * z[1] * z[1]);
  f[1] = z[0];
  Row(J[0], 2400 * (z[0] * z[2] + z[1] * z[1]), 4800 * z[0] * z[1], 400 * (3 * z[0] * z[0] - 1), 0);
  J[1][0] = 1;
}

static void UniformLoad(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = 30;
}

static double RootSpring(const double z[], double gradient[])
{
  const double t = tanh(2 * z[1]);

  gradient[1] = 8 * (1 - t * t);
  return 4 * t;
}

static double TipSpring(const double z[], double gradient[])
{
  gradient[0] = 600 * z[0] * z[0];
  return 200 * z[0] * z[0] * z[0];
}

/* z[4] is the integral of u^2 so far, and z[5] is the eigenvalue. */
static void Mode(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[5] * z[0];
  f[1] = z[0] * z[0];
  f[2] = 0;
  J[0][0] = z[5];
  J[0][5] = z[0];
  J[1][0] = 2 * z[0];
}

static void Saturating(double x, const double z[], double f[], double J[][MOST_STATES])
{
  const double s = 1 + z[2] * z[2], root = sqrt(s);

  f[0] = 13 * s * root + 3 * z[2] * z[3] * z[3] / s;
  Row(J[0], 0, 0, 39 * z[2] * root + 3 * z[3] * z[3] * (2 - s) / (s * s), 6 * z[2] * z[3] / s);
}

static void Cable(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = 1e10 * (20 + (1 + 3 * z[1] * z[1]) * z[2]);
  Row(J[0], 0, 6e10 * z[1] * z[2], 1e10 * (1 + 3 * z[1] * z[1]), 0);
}

static void Soliton(double x, const double z[], double f[], double J[][MOST_STATES])
{
  f[0] = z[2] - 36 * z[0] / 169 + z[0] * z[0];
  Row(J[0], 2 * z[0] - 36.0 / 169, 0, 1, 0);
}
// NOLINTEND(misc-unused-parameters)

/* tanh(rate x) and its first five derivatives. */
static void Tanh(double rate, double x, double d[6])
{
  const double t = tanh(rate * x), s = 1 - t * t;
  const double plain[] = {t, s, -2 * t * s, s * (4 - 6 * s), t * s * (24 * s - 8), s * (16 - 120 * s * t * t)};
  double       power = 1;

  for (int j = 0; j < 6; j++) {
    d[j] = power * plain[j];
    power *= rate;
  }
}

static void ElasticaGuess(double x, double z[])
{
  z[0] = sin(M_PI * x) / 4;
  z[1] = M_PI * cos(M_PI * x) / 4;
  for (int j = 2; j < 5; j++) z[j] = -M_PI * M_PI * z[j - 2];
}

static void FrontGuess(double x, double z[])
{
  Tanh(1, x, z);
  z[5] = z[4];
  z[4] = 0;
}

static void StrutGuess(double x, double z[])
{
  double d[6];

  Tanh(0.5, x, d);
  for (int j = 0; j < 5; j++) z[j] = 3 * d[j + 1];
}

static void CahnHilliardGuess(double x, double z[])
{
  Tanh(10, x - 0.4, z);
  z[5] = z[4];
  z[4] = log(cosh(10 * x - 4) / cosh(4)) / 10;
  z[6] = z[0];
}

static void ModeGuess(double x, double z[])
{
  const double w = 2 * M_PI, c = cos(w * x), s = sin(w * x);

  Row(z, (1 - c) / 2, w * s / 2, w * w * c / 2, -w * w * w * s / 2);
  z[4] = (3 * x + s * (c - 4) / w) / 8;
  z[5] = 400;
  z[6] = -w * w * z[2];
  z[7] = z[0] * z[0];
}

static void SolitonGuess(double x, double z[])
{
  z[0] = 0.3 * exp(-x * x / 30);
  z[1] = -x * z[0] / 15;
  for (int j = 1; j < 4; j++) z[j + 1] = -(x * z[j] + j * z[j - 1]) / 15;
}

// clang-format off
#define ZERO(x, j) {x, j, 0, NULL}
#define IS(x, j, value) {x, j, value, NULL}
#define CLAMPED(x) ZERO(x, 0), ZERO(x, 1)
#define PINNED(x) ZERO(x, 0), ZERO(x, 2)
#define FREE(x) ZERO(x, 2), ZERO(x, 3)
#define SYMMETRIC(x) ZERO(x, 1), ZERO(x, 3)

static const Statement statements[] = {
  {"logarithm", Logarithm, {ZERO(0, 0), IS(0, 2, -1), IS(1, 0, M_LN2), IS(1, 2, -0.25)}, .cubic = {0, M_LN2 + 0.375, -0.5, 0.125}},
  {"cash32-100", Injection, {CLAMPED(0), IS(1, 0, 1), ZERO(1, 1)}, .cubic = {0, 0, 3, -2}},
  {"channel-pressure", StrongInjection, {CLAMPED(0), IS(1, 0, 1), ZERO(1, 1)}, .cubic = {0, 0, 3, -2}},
  {"cash30-shock", Shock, {ZERO(0, 0), IS(0, 2, -7.0 / 6), ZERO(1, 0), IS(1, 2, 1.5)}, .cubic = {0, 5.0 / 36, -7.0 / 12, 4.0 / 9}},
  {"berman-suction", Suction, {PINNED(0), IS(1, 0, 1), ZERO(1, 1)}, .cubic = {0, 1.5, 0, -0.5}},
  {"blasius", Blasius, {CLAMPED(0), ZERO(0, 3), IS(20, 1, 1)}, .cubic = {0, 0, 0.025}},
  {"bratu-lower", Bratu, {PINNED(0), PINNED(1)}, .cubic = {0}},
  {"mems-near-pull-in", Mems, {CLAMPED(0), CLAMPED(1)}, .cubic = {0}},
  {"nanobeam-si", Nanobeam, {CLAMPED(0), ZERO(0, 4), CLAMPED(1), {1, 4, 0, Total}}, .extras = 2, .length = 2e-6, .height = 5e-8},
  {"elastica", Elastica, {PINNED(0), PINNED(1)}, .guess = ElasticaGuess},
  {"cubic-foundation-spans", Spans, {CLAMPED(0), ZERO(4, 0), {7, 5, 0, Spring}, PINNED(10)}, .extras = 2, .has_forces = true,
   .fixed = {2, 4, 6, 7}, .fixed_count = 4},
  {"cubic-foundation-free", FreeBeam, {FREE(0), ZERO(10, 2), IS(10, 3, -5)}, .has_forces = true, .fixed = {4}, .fixed_count = 1},
  {"pile-in-sand", Pile, {ZERO(0, 2), IS(0, 3, PILE_SHEAR), FREE(20)}, .cubic = {0, 0, -0.3 * PILE_START / 400, PILE_START / 8000}},
  {"tensionless-weightless", Tensionless, {FREE(-3), ZERO(4, 2), IS(4, 3, -8)}, .has_forces = true, .fixed = {0}, .fixed_count = 1},
  {"travelling-front", Front, {IS(-40, 0, -1), ZERO(-40, 1), ZERO(0, 0), IS(40, 0, 1), ZERO(40, 1)}, .extras = 1, .fixed = {0},
   .fixed_count = 1, .guess = FrontGuess},
  {"strut-homoclinic", Strut, {SYMMETRIC(0), CLAMPED(60)}, .guess = StrutGuess},
  {"cahn-hilliard", CahnHilliard, {SYMMETRIC(0), ZERO(0, 4), ZERO(1, 1), IS(1, 4, 0.3)}, .extras = 1, .guess = CahnHilliardGuess},
  {"nonlinear-end-springs", UniformLoad, {ZERO(0, 0), {0, 2, 0, RootSpring}, ZERO(1, 2), {1, 3, 0, TipSpring}}, .cubic = {0}},
  {"eigenvalue-as-unknown", Mode, {CLAMPED(0), ZERO(0, 4), CLAMPED(1), IS(1, 4, 1)}, .extras = 2, .guess = ModeGuess},
  {"moment-curvature", Saturating, {CLAMPED(0), CLAMPED(1)}, .cubic = {0}},
  {"stiff-cable-layers", Cable, {CLAMPED(0), CLAMPED(1)}, .cubic = {0}},
  {"blasius-to-infinity", Blasius, {CLAMPED(0), ZERO(0, 3), IS(12, 1, 1)}, .cubic = {0, 0, 1.0 / 24}},
  {"quadratic-nonlinearity", WeakSuction, {IS(0, 0, 0.1), ZERO(0, 1), CLAMPED(1)}, .cubic = {0.1, 0, -0.3, 0.2}},
  {"solitary-wave", Soliton, {SYMMETRIC(0), CLAMPED(60)}, .guess = SolitonGuess},
};
// clang-format on

const Statement *FindStatement(const char name[])
{
  for (size_t i = 0; i < sizeof(statements) / sizeof(*statements); i++)
    if (strcmp(statements[i].name, name) == 0) return &statements[i];
  return NULL;
}
