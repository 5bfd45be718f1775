/* Every difference between the supported PETSc versions (3.18 and later), and nothing else. */
#pragma once

#include <petsc/private/petscimpl.h>
#include <petscviewer.h>

#if PETSC_VERSION_LT(3, 18, 0)
  #error "bvp4 needs PETSc 3.18 or later"
#endif

#if !defined(PETSC_USE_REAL_DOUBLE) && !defined(PETSC_USE_REAL___FLOAT128)
  #error "bvp4 needs a PETSc in double or quad precision"
#endif

#if PETSC_VERSION_LT(3, 19, 0)
  #define PETSC_SUCCESS 0
#endif

#if PETSC_VERSION_LT(3, 20, 0)
  #define PetscAssertPointer(pointer, position) PetscValidPointer(pointer, position)
#endif

#if PETSC_VERSION_LT(3, 22, 0)
  #define PetscOptionsCreateViewer PetscOptionsGetViewer
#endif

/* Releases a viewer that PetscOptionsCreateViewer() gave. */
#if PETSC_VERSION_EQ(3, 21, 0) || (PETSC_VERSION_GT(3, 21, 0) && PETSC_VERSION_LT(3, 22, 0))
  #define BVP4OptionsReleaseViewer_Private PetscOptionsRestoreViewer
#else
  #define BVP4OptionsReleaseViewer_Private PetscViewerDestroy
#endif

/* Keeps an older KSPSolve() from searching the options for a viewer. The switch is global, so it is not for threads. */
#if PETSC_VERSION_LT(3, 22, 0) && !defined(PETSC_HAVE_THREADSAFETY)
  #define BVP4ViewerOptionsHide_Private() PetscOptionsPushGetViewerOff(PETSC_TRUE)
  #define BVP4ViewerOptionsShow_Private() PetscOptionsPopGetViewerOff()
#else
  #define BVP4ViewerOptionsHide_Private() PETSC_SUCCESS
  #define BVP4ViewerOptionsShow_Private() PETSC_SUCCESS
#endif

#if PETSC_VERSION_LT(3, 25, 0)
  #define SNES_DIVERGED_FUNCTION_NANORINF SNES_DIVERGED_FNORM_NAN
#endif

/* The type of the PetscOptionsObject argument of a setfromoptions method. */
#if PETSC_VERSION_LT(3, 23, 0)
typedef PetscOptionItems *BVP4OptionItems;
#else
typedef PetscOptionItems BVP4OptionItems;
#endif

#if PETSC_VERSION_LT(3, 21, 0)
  #define SNESLineSearchShellSetApply SNESLineSearchShellSetUserFunc
#endif
