// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "solver/postProcessing.H"

#include "solver/fields/flowFields.H"

namespace twoVelocity
{

using namespace Foam;

namespace
{

//- What the run wrote is better than what follows from the other fields. A file with other
//  dimensions is some other solver's.
template<class Field>
void takeWritten(Field& field)
{
    const word now = field.time().timeName();
    if (!isOnDisk<Field>(field.mesh(), field.name(), now))
        return;
    const Field written(fieldFile(field.mesh(), field.name(), now), field.mesh());
    if (written.dimensions() == field.dimensions())
        field == written;
}

} // namespace

std::shared_ptr<void> readFlowFields(const fvMesh& mesh)
{
    const auto fields = std::make_shared<flowFields>(mesh, caseSettings(mesh, settingsIn(mesh)));
    fields->p ==
        fields->p_rgh + fields->rho*((fields->g & mesh.C()) -
                                     dimensionedScalar("ghRef", sqr(dimVelocity), fields->ghRef()));
    takeWritten(fields->p);
    takeWritten(fields->alphaPhi0);
    const auto densityOf = [&](int phase)
    { return dimensionedScalar("rho", dimDensity, fields->densityOf(phase)); };
    fields->rhoPhi = densityOf(1) * fields->phi + (densityOf(0) - densityOf(1)) * fields->alphaPhi0;
    return fields;
}

} // namespace twoVelocity
