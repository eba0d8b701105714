// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The faces just beyond a lattice's planes of symmetry. While a component is moved they hold the
// images of its values, so that the kernels' one stencil serves there too.
#pragma once

#include "momentum/staggeredField.H"

namespace twoVelocity
{

class faceImages
{
    struct image
    {
        int face;
        int source;
        double sign;
    };
    std::vector<image> along_[3];

    void addImageOf(const latticeGrid& grid, const cellImage& seen, int slot);

public:
    //- The cells' volumes with those of their images, two deep. Empty if there are no images.
    std::vector<double> volume;

    faceImages() = default;
    explicit faceImages(const latticeGrid& grid);

    void fill(std::vector<double>& value, int axis) const
    {
        for (const image& i : along_[axis])
            value[i.face] = value[i.source] == absent ? absent : i.sign * value[i.source];
    }

    void clear(std::vector<double>& value, int axis) const
    {
        for (const image& i : along_[axis])
            value[i.face] = absent;
    }
};

} // namespace twoVelocity
