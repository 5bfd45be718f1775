# A front door to CMake that also sets up PETSc. docs/install.md describes the targets and the variables.

VARIANT     ?=
PREFIX      ?= /usr/local
JOBS        ?= $(shell getconf _NPROCESSORS_ONLN)
CMAKE_FLAGS ?=
CTEST_FLAGS ?=
ARGS        ?= examples/beam.opts
FILES       ?=
PARTS       ?=

folder    := build$(if $(VARIANT),-$(VARIANT))
alone     := env -u MAKEFLAGS -u MAKELEVEL # the makes that CMake starts are not part of this one
configure := $(alone) petsc-config/configure $(or $(VARIANT),default) $(folder) $(CMAKE_FLAGS)
build     := $(alone) cmake --build $(folder) --parallel $(JOBS)

# MPI never frees some of its memory, which would fail every run of VARIANT=sanitize.
export ASAN_OPTIONS ?= detect_leaks=0

.PHONY: all configure command run test test-all install benchmark-programs benchmark package lint format clean
.NOTPARALLEL:

all: configure
	@$(build)

configure:
	@$(configure)

command: configure
	@$(build) --target bvp4_command

run: command
	$(folder)/bin/bvp4 $(ARGS)

test: export BVP4_TESTING = 1
test: all
	@$(alone) ctest --test-dir $(folder) --parallel $(JOBS) --output-on-failure --no-tests=error $(CTEST_FLAGS)

test-all: export BVP4_SLOW_TESTS = 1
test-all: test
	@for variant in complex int64 sanitize newest quad; do \
	  $(MAKE) --no-print-directory test VARIANT=$$variant PETSC_DIR= PETSC_ARCH= SLEPC_DIR= || exit; \
	done
	@if bash -c '. petsc-config/common.sh && conda_tool' >/dev/null; then \
	  $(MAKE) --no-print-directory test VARIANT=conda PETSC_DIR= PETSC_ARCH= SLEPC_DIR=; \
	else \
	  echo "bvp4: VARIANT=conda was NOT tested: it needs micromamba, mamba or conda, and none of them is on the PATH." >&2; \
	fi

install: command
	@cmake --install $(folder) --prefix "$(patsubst ~/%,$(HOME)/%,$(PREFIX))"

benchmark-programs:
	@$(configure) -DBVP4_BENCHMARKS=ON
	@$(build) --target benchmark_programs

benchmark: benchmark-programs
	@tests/benchmark/run.py --build $(folder) $(PARTS)

package: command
	@$(build) --target package_source
	@$(build) --target package

# clang-tidy needs the benchmarks' own compiler flags to read them.
lint:
	@$(configure) $(if $(filter . tests tests/ tests/benchmark%,$(or $(FILES),.)),-DBVP4_BENCHMARKS=ON)
	@.ci/lint $(folder) $(FILES)

format:
	@.ci/lint --format $(FILES)

clean:
	rm -rf $(folder)
