# Included by each Make/options of this project.

TWO_VELOCITY_VOF_SRC := $(dir $(lastword $(MAKEFILE_LIST)))../src
TWO_VELOCITY_VOF_LIBBIN ?= $(FOAM_USER_LIBBIN)
TWO_VELOCITY_VOF_APPBIN ?= $(FOAM_USER_APPBIN)

EXE_INC = -I$(TWO_VELOCITY_VOF_SRC)

# As system headers, OpenFOAM's own warnings stay out of ours.
foamFolders = OpenFOAM OSspecific/POSIX finiteVolume meshTools surfMesh fileFormats sampling dynamicMesh dynamicFvMesh
c++FLAGS += $(foamFolders:%=-isystem $(LIB_SRC)/%/lnInclude)

# C++17, unless the host asks for a later standard.
c++FLAGS += $(if $(filter -std=c++2% -std=gnu++2%,$(CC)),,-std=c++17)

# No fused multiply-add, so that every processor and vector width gives the same bits.
c++FLAGS += -ffp-contract=off -fno-math-errno -g0 $(TWO_VELOCITY_VOF_FLAGS)

# Without these, each call within the library goes through a table, and few are inlined.
c++FLAGS += -fno-semantic-interposition -fvisibility-inlines-hidden

# OpenFOAM marks as __restrict__ the operands of field loops that do overlap, which GCC 12
# turns into wrong products of tensor fields. etc/prepareDebianFoam has the details.
c++FLAGS += -D__restrict__=

# The run path lets an application under any prefix find the library that was built with it.
TWO_VELOCITY_VOF_LIBS = -L$(TWO_VELOCITY_VOF_LIBBIN) -Wl,-rpath,'$$ORIGIN/../lib' \
    -ltwoVelocityVOF -lfiniteVolume -lmeshTools -ldynamicMesh -ldynamicFvMesh

# conda-forge's rules name its own lib folder before that, and another build of ours may be there.
ifneq (,$(wildcard $(WM_PROJECT_DIR)/conda-meta))
c++ARCH += -L$(TWO_VELOCITY_VOF_LIBBIN) -Wl,-rpath,'$$ORIGIN/../lib'
endif

# After an update, a header that has moved must not stop the build of an existing checkout.
%.H: ;
