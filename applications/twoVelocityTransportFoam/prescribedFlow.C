// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

#include "prescribedFlow.H"

#include "faceFluxes.H"
#include "foam/input/caseSettings.H"
#include "foam/fields/fieldAccess.H"
#include "foam/input/meshChanges.H"
#include "foam/input/pointExpression.H"

namespace twoVelocity
{

using namespace Foam;
using constant::mathematical::pi;

namespace
{

template<class Function>
vectorFunction atEachPoint(Function function)
{
    return [function](const pointField& points)
    {
        auto values = tmp<vectorField>::New(points.size());
        std::transform(points.begin(), points.end(), values.ref().begin(), function);
        return values;
    };
}

//- The potential of one of the paper's two flows, in the box of `origin` and `size`.
vectorFunction benchmarkPotential(const fvMesh& mesh, const dictionary& dict, bool vortex)
{
    const point origin = dict.getOrDefault<point>("origin", Zero);
    const scalar size = dict.found("size") ? readPositive(dict, "size") : 1;
    if (!vortex)
    {
        if (mesh.nGeometricD() != 3)
            stop(dict, "type", "deformation needs a 3D mesh. Use reversedVortex in 2D");
        return atEachPoint(
            [=](const point& p)
            {
                const vector x = (pi / size) * (p - origin);
                const vector s(std::sin(x[0]), std::sin(x[1]), std::sin(x[2]));
                return (2 * sqr(size * s[0]) * s[1] * s[2] / pi) *
                       vector(0, -s[2] * std::cos(x[1]), s[1] * std::cos(x[2]));
            });
    }
    const direction a = mesh.geometricD()[0] < 0 ? 1 : 0;
    const direction b = mesh.geometricD()[0] < 0 || mesh.geometricD()[1] < 0 ? 2 : 1;
    const vector normal = tensor(tensor::I).row(a) ^ tensor(tensor::I).row(b);
    return atEachPoint(
        [=](const point& p)
        {
            const vector x = (pi / size) * (p - origin);
            return (sqr(size * std::sin(x[a]) * std::sin(x[b])) / pi) * normal;
        });
}

//- Its name and instance are those by which an error finds the entry.
std::unique_ptr<surfaceScalarField> newShape(const fvMesh& mesh, const word& name)
{
    return std::make_unique<surfaceScalarField>(
        IOobject(name, mesh.time().constant() / "flowProperties", mesh, IOobject::NO_READ,
                 IOobject::NO_WRITE, false),
        mesh, dimensionedScalar(dimVolume / dimTime, Zero));
}

wordList joined(wordList a, const wordList& b)
{
    a.append(b);
    return a;
}

} // namespace

void prescribedFlow::readFields()
{
    const wordList perPhase = {"phi." + vof_.phases()[0], "phi." + vof_.phases()[1]};
    for (const word& time : {word("0"), mesh_.time().timeName()})
    {
        const auto has = [&](const word& name)
        { return isOnDisk<surfaceScalarField>(mesh_, name, time); };
        const bool liquid = has(perPhase[vof_.liquid()]);
        const bool gas = has(perPhase[1 - vof_.liquid()]);
        if (liquid != gas && !(liquid && gasUnused_))
            stop(caseFile(mesh_, time, perPhase[liquid ? 1 - vof_.liquid() : vof_.liquid()]),
                 "there is no such surfaceScalarField, though the other phase has its flux");
        if (!liquid && !has("phi"))
            continue;
        for (const word& name :
             gas ? perPhase : wordList(1, liquid ? perPhase[vof_.liquid()] : word("phi")))
        {
            shapes_.push_back(
                std::make_unique<surfaceScalarField>(fieldFile(mesh_, name, time), mesh_));
            checkOriented(*shapes_.back());
        }
        return;
    }
    stop(caseFile(mesh_, "0", "phi"),
         "flowProperties has 'type fields', but there is no flux. Valid choices: "
         "the surfaceScalarField phi, or both " +
             perPhase[0] + " and " + perPhase[1]);
}

void prescribedFlow::addFunction(const word& name, const dictionary& dict, const word& type,
                                 const wordList& otherKeys)
{
    const fvMesh& mesh = mesh_;
    if (type == "uniform")
    {
        checkKeys(dict, joined({"type", "U"}, otherKeys));
        functions_.emplace_back([&mesh, U = dict.get<vector>("U")](scalar)
                                { return scalarField(mesh.faceAreas() & U); });
    }
    else if (type == "expression")
    {
        checkKeys(dict, joined({"type", "U", "potential"}, otherKeys));
        const bool isPotential = dict.found("potential");
        if (isPotential == dict.found("U"))
            stop(dict, "U", "give either the velocity U or its vector potential 'potential'");
        const pointExpression expression(dict, isPotential ? "potential" : "U");
        steady_ = steady_ && !expression.dependsOnTime();
        functions_.emplace_back(
            [&mesh, expression, isPotential](scalar time)
            {
                const pointExpression now = expression.reducedOver(mesh.cellCentres(), time);
                const vectorFunction function = [&](const pointField& points)
                { return now.vectors(points, time); };
                return isPotential ? fluxOfPotential(mesh, function)
                                   : fluxOfVelocity(mesh, function);
            });
    }
    else
    {
        vectorFunction potential;
        if (type == "rotation")
        {
            checkKeys(dict, joined({"type", "origin", "axis", "omega"}, otherKeys));
            const point origin = dict.get<point>("origin");
            const vector axis = readDirection(dict, "axis");
            const scalar omega = dict.get<scalar>("omega");
            potential =
                atEachPoint([=](const point& p)
                            { return (-0.5 * omega * magSqr(axis ^ (p - origin))) * axis; });
        }
        else
        {
            checkKeys(dict, joined({"type", "period", "origin", "size"}, otherKeys));
            period_ = readPositive(dict, "period");
            potential = benchmarkPotential(mesh, dict, type == "reversedVortex");
        }
        functions_.emplace_back([&mesh, potential](scalar)
                                { return fluxOfPotential(mesh, potential); });
    }
    shapes_.push_back(newShape(mesh, name));
}

prescribedFlow::prescribedFlow(const fvMesh& mesh, twoVelocityVOF& vof)
    : mesh_(mesh), vof_(vof),
      gasUnused_(settingsIn(mesh).getOrDefault<word>("formulation", "twoVelocity") !=
                 "twoVelocity"),
      meshMoves_(meshChanges(readConstant(mesh, "dynamicMeshDict", false)).moves)
{
    const dictionary dict = readConstant(mesh, "flowProperties");
    const wordList perPhaseTypes = {"uniform", "rotation", "expression"};
    const wordList types = joined({"reversedVortex", "deformation", "fields"}, perPhaseTypes);
    const wordList scaleKeys = {"scale", "scaleCoeffs"};
    if (dict.found(vof.phases()[0]) || dict.found(vof.phases()[1]))
    {
        checkKeys(dict, joined(joined({"type"}, scaleKeys), vof.phases()));
        for (const word& phase : vof.phases())
        {
            const dictionary& own = dict.subDict(phase);
            const dictionary& typed = own.found("type") || !dict.found("type") ? own : dict;
            addFunction(phase, own, readChoice(typed, "type", perPhaseTypes), {});
        }
    }
    else if (const word type = readChoice(dict, "type", types); type == "fields")
    {
        checkKeys(dict, joined({"type"}, scaleKeys));
        if (mesh.dynamic())
            stop(dict, "type",
                 "a flux from a file does not fit a mesh that moves or is refined. Give the flow "
                 "as an expression");
        readFields();
    }
    else
    {
        addFunction("type", dict, type, scaleKeys);
    }
    if (dict.found("scale"))
        scale_.reset(Function1<scalar>::New("scale", dict).ptr());

    setShapes(mesh.time().value());
    phi_ = std::make_unique<surfaceScalarField>(IOobject("phi", mesh.time().timeName(), mesh), mesh,
                                                dimensionedScalar(dimVolume / dimTime, Zero));
    phi_->setOriented();
    publish(scaleOfShapes(mesh.time().value()), true);
}

void prescribedFlow::setShapes(scalar time)
{
    shapeTime_ = time;
    const bool moved = movedInThisRun(mesh_);
    for (std::size_t i = 0; i < functions_.size(); ++i)
    {
        if (mesh_.topoChanging())
            shapes_[i] = newShape(mesh_, shapes_[i]->name());
        scalarField flux(functions_[i](time));
        if (meshMoves_)
            flux *= scale(time);
        shapes_[i]->primitiveFieldRef() = scalarField::subField(flux, mesh_.nInternalFaces());
        for (const fvPatch& patch : mesh_.boundary())
            shapes_[i]->boundaryFieldRef()[patch.index()] ==
                scalarField(scalarField::subField(flux, patch.size(), patch.start()));
        if (moved)
            *shapes_[i] == *shapes_[i] - mesh_.phi();
    }
    if (shapes_.size() == 2)
        vof_.setFlux(*shapes_[0], *shapes_[1]);
    else
        vof_.setFlux(*shapes_[0]);
}

scalar prescribedFlow::scale(scalar time) const
{
    return (period_ > 0 ? std::cos(pi * time / period_) : 1) * (scale_ ? scale_->value(time) : 1);
}

scalar prescribedFlow::apply(scalar time)
{
    if (std::exchange(meshChanged_, false) || (!steady_ && time != shapeTime_))
        setShapes(time);
    return scaleOfShapes(time);
}

void prescribedFlow::publish(scalar scale, bool everywhere)
{
    // Each face takes the flux of the phase that has more of its cell.
    const volScalarField& alpha = vof_.alpha();
    const auto shapeAt = [&](label cell) -> const surfaceScalarField&
    { return shape(gasUnused_ ? vof_.liquid() : label(alpha[cell] < 0.5)); };
    for (label f = 0; everywhere && f < mesh_.nInternalFaces(); ++f)
        (*phi_)[f] = scale * shapeAt(mesh_.faceOwner()[f])[f];
    auto& patches = phi_->boundaryFieldRef();
    for (const fvPatch& patch : mesh_.boundary())
        forAll(patch, i)
        {
            patches[patch.index()][i] =
                scale * shapeAt(patch.faceCells()[i]).boundaryField()[patch.index()][i];
        }
}

void prescribedFlow::write()
{
    for (std::size_t i = functions_.size(); i < shapes_.size(); ++i)
    {
        shapes_[i]->instance() = mesh_.time().timeName();
        shapes_[i]->write();
    }
}

} // namespace twoVelocity
