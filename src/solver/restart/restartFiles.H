// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// What we write beside interFoam's fields, so that a restart repeats an unbroken run.
//
// On disk, alpha, U and the patches are the truth. Un, `acceleration` and the record in
// uniform/twoVelocityFoam only refine them. The record has checksums, which tell whether alpha or
// Un has been edited since. On a lattice an edit of U shows against what Un gives.
#pragma once

#include "flow/flowPath.H"
#include "foam/case/caseTransport.H"
#include "solver/flowClock.H"
#include "solver/motion/caseMotion.H"

#include <optional>

namespace twoVelocity
{

//- A sum over the cells, with weights that turn on the unit circle with position. It does not
//  depend on the numbering or the decomposition, and outlasts a change of the file's format.
struct checksum
{
    double real = 0;
    double imaginary = 0;

    //- The sum of the magnitudes that rounding can change.
    double scale = 0;

    bool matches(const checksum& other, double rounding) const
    {
        return std::hypot(real - other.real, imaginary - other.imaginary) <=
               rounding * std::max({scale, other.scale, 1e-100});
    }
};

//- Collective, as its functions are.
class checksums
{
    const gridAddressing& addressing_;

    //- The weight turns by turns . (x - lowest). The share of a full cell in alpha's scale.
    vec3 turns_{};
    vec3 lowest_{};
    double ofFull_ = 1e-4;

    template<class ValueIn>
    checksum sum(const ValueIn& valueIn) const;

public:
    //- The points of a mesh that changes are rounded as it is written, so there the weights turn
    //  slowly, and go by the grid alone.
    checksums(const Foam::fvMesh& mesh, const gridAddressing& addressing, bool meshChanges);

    //- Of alpha, of a phase's Un on the grid's faces, and of U in the cells.
    checksum ofAlpha(const std::vector<double>& alpha) const;
    checksum ofUn(const std::vector<double>& Un) const;
    checksum ofU(const Foam::vectorField& U) const;
};

struct restartRecord
{
    static constexpr const char* name = "twoVelocityFoam";
    static constexpr const char* accelerationName = "acceleration";

    clockState clock{};

    //- The most that writing may have changed a value by, as a fraction of it.
    double rounding = 0;

    //- Format 2 has none of these. The velocities are relative to the frame.
    std::optional<frameVelocity> frame;
    std::optional<checksum> alpha;
    std::optional<checksum> Un[2];

    //- Only the polyhedral path has this, since there Un does not give U.
    std::optional<checksum> U;

    //- Whether the mesh is written too. A tank's U is then in the fixed frame.
    bool meshChanges = false;

    //- See polyFlow::bodyRate().
    std::vector<double> bodyRate;

    //- That of the present time, if there is one.
    static std::optional<restartRecord> read(const Foam::Time& time);

    //- What a record that is lost held, if the steps were equal.
    static restartRecord guess(const Foam::Time& time)
    {
        restartRecord record;
        record.clock = {0.5 * time.deltaTValue(), time.deltaTValue(), time.deltaTValue()};
        return record;
    }
};

//- That fraction under the case's writePrecision, or under OpenFOAM's default if that is coarser.
double presentRounding();

//- Collective. The fields must be current.
void writeRestartFiles(const Foam::fvMesh& mesh, const caseTransport& transport,
                       const flowPath& flow, const clockState& clock, const caseMotion& motion);

} // namespace twoVelocity
