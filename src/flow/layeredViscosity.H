// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The viscosity between two velocities that have the interface between or beside them, on any mesh.
//
// A velocity is a mean by mass, so it belongs where its volume's mass is halved: to that centre.
// Stress passes from one centre to the other through whatever lies on the way, and resistances in
// series add up:
//
//     |          gas        o |      Water under air has its centre in the water, however little
//     |~~~~~~~~~~~~~~~~~~~~~:~|      there is. It is then held by the water below, with the water's
//     |          liquid     o |      viscosity. Between fluids of one density the centres are the
//     |                     o |      cells', and the mean is the harmonic one.
#pragma once

#include <algorithm>
#include <cmath>

namespace twoVelocity
{

struct layeredViscosity
{
    double rhoLiquid;
    double rhoGas;
    double muLiquid;
    double muGas;

    //- The height that halves the mass of a volume with the share s of liquid at its bottom.
    double centreOfMass(double s) const
    {
        const double half = 0.5 * (rhoLiquid * s + rhoGas * (1 - s));
        return rhoLiquid * s >= half ? half / rhoLiquid : 1 - half / rhoGas;
    }

    //- The share of a section that counts where both centres are in the liquid. Between fluids of
    //  one density that is all of it, since the liquid of the other sections does not count.
    double heldByLiquid(double s) const { return s + (1 - s) * rhoGas / rhoLiquid; }

    //- One over the viscosity between two volumes with these shares of liquid. `across` is the
    //  squared cosine between their line and the interface's normal. The liquid has `held` of the
    //  section.
    double resistance(double first, double second, double across, double held) const
    {
        const auto [dry, wet] = std::minmax(first, second);
        const double centres[2] = {centreOfMass(wet), centreOfMass(dry)};

        // How deep the one centre is in the liquid, and how high the other in the gas. The factors
        // add the part of the way that is in the other's volume.
        const double inLiquid = std::max(wet - centres[0], 0.0) * (1 + 2 * dry);
        const double inGas = std::max(centres[1] - dry, 0.0) * (3 - 2 * wet);
        const double ofGas = inGas > 0 ? inGas / (inLiquid + inGas) : 0;
        const double distance = 1 + across * (centres[1] - centres[0]);

        // A way that leads well into the gas crosses the interface, and has the whole section.
        const double section = held + (1 - held) * across * std::min(10 * ofGas, 1.0);
        return distance *
               ((1 - ofGas) / (section * muLiquid + (1 - section) * muGas) + ofGas / muGas);
    }

    //- A film of gas is as thick as its mixed cells, but they are held by the liquid, and the gas
    //  in them cannot drain. So as `enclosed` goes to 1, this takes a viscosity towards the
    //  harmonic mean. The factor is bounded, so that a creeping flow still goes as one over the
    //  viscosity.
    double withFilm(double mu, double s, double enclosed) const
    {
        constexpr double softest = 30;
        const double overHarmonic = mu * (s / muLiquid + (1 - s) / muGas);
        return enclosed > 0 ? mu * std::pow(std::clamp(overHarmonic, 1.0, softest), -enclosed) : mu;
    }

    //- The viscosity between a wall and a cell's centre of mass, over the half of its width. The
    //  liquid wets the share `wetted` of the wall.
    double atWall(double s, double wetted, double across) const
    {
        constexpr double thinnest = 0.05;
        const double centre = centreOfMass(s);
        const double ifWet =
            std::max(std::min(centre, s), thinnest) / muLiquid + std::max(centre - s, 0.0) / muGas;
        const double ifDry = std::max(1 - std::max(centre, s), thinnest) / muGas +
                             std::max(s - centre, 0.0) / muLiquid;
        const auto of = [&](double layers, double mu)
        { return 0.5 / (across * layers + (1 - across) * 0.5 / mu); };
        return wetted * of(ifWet, muLiquid) + (1 - wetted) * of(ifDry, muGas);
    }
};

} // namespace twoVelocity
