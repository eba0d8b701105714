// Copyright (C) 2026 The twoVelocityVOF developers
// SPDX-License-Identifier: GPL-3.0-or-later

// The bodies of pressureKernels. Compiled once for each instruction set, and vectorised by the
// compiler. Sums are kept in eight parts, so that every set adds in the same order.

template<class T>
inline double dotProduct(const double* a, const T* b, int n, double (&parts)[8])
{
    int i = 0;
    for (; i + 8 <= n; i += 8)
        for (int k = 0; k < 8; ++k)
            parts[k] += a[i + k] * b[i + k];
    double rest = 0;
    for (; i < n; ++i)
        rest += a[i] * b[i];
    return rest;
}

inline double sumOf(const double (&parts)[8])
{
    return ((parts[0] + parts[1]) + (parts[2] + parts[3])) +
           ((parts[4] + parts[5]) + (parts[6] + parts[7]));
}

//- The sum over the faces of slot s of coupling times (x across - own).
template<int D, class T>
inline T pull(const T* const (&coupling)[3], const T* x, const int (&offset)[2][2], int s, T own)
{
    T sum = coupling[0][s] * (x[s - 1] - own) + coupling[0][s + 1] * (x[s + 1] - own);
    for (int axis = 1; axis < D; ++axis)
        sum += coupling[axis][s] * (x[s + offset[axis - 1][0]] - own) +
               coupling[axis][s + offset[axis - 1][1]] * (x[s + offset[axis - 1][1]] - own);
    return sum;
}

template<int D, bool smoothing>
void sweep(gridLevel& level, float weight)
{
    const float* const coupling[3] = {level.coupling[0].data(), level.coupling[1].data(),
                                      level.coupling[2].data()};
    const float* inverseDiagonal = level.inverseDiagonal.data();
    const float* anchor = level.anchor.data();
    const float* b = level.b.data();
    const float* x = level.x.data();
    float* y = level.y.data();
    for (const slotStretch part : level.stretches)
    {
        INDEPENDENT
        for (int s = part.begin; s < part.end; ++s)
            if constexpr (smoothing)
                y[s] =
                    (1 - weight) * x[s] + weight * inverseDiagonal[s] *
                                              (b[s] + pull<D>(coupling, x, part.offset, s, 0.0F));
            else
                y[s] = b[s] + pull<D>(coupling, x, part.offset, s, x[s]) - anchor[s] * x[s];
    }
}

template<int D>
void findLevelResidual(gridLevel& level)
{
    sweep<D, false>(level, 0);
}

inline void smoothFromZero(gridLevel& level, float weight)
{
    const int n = int(level.x.size());
    INDEPENDENT
    for (int s = 0; s < n; ++s)
        level.x[s] = weight * level.inverseDiagonal[s] * level.b[s];
}

inline double overlap(const gridLevel& finest, const krylovState& state)
{
    double parts[8] = {};
    double rest = 0;
    for (const latticeRow& row : finest.rows)
        rest += dotProduct(&state.residual[row.start()], &finest.x[row.start()], row.length, parts);
    return sumOf(parts) + rest;
}

inline void turn(const gridLevel& finest, krylovState& state, double beta)
{
    for (const slotStretch part : finest.stretches)
    {
        INDEPENDENT
        for (int s = part.begin; s < part.end; ++s)
            state.direction[s] = finest.x[s] + beta * state.direction[s];
    }
}

template<int D>
double multiply(const gridLevel& finest, krylovState& state)
{
    const double* const coupling[3] = {state.coupling[0].data(), state.coupling[1].data(),
                                       state.coupling[2].data()};
    const double* anchor = state.anchor.data();
    const double* d = state.direction.data();
    double* image = state.image.data();
    double parts[8] = {};
    double rest = 0;
    for (const latticeRow& row : finest.rows)
    {
        const int first = row.start();
        const int end = first + row.length;
        const int offset[2][2] = {{row.start(1, -1) - first, row.start(1, 1) - first},
                                  {row.start(2, -1) - first, row.start(2, 1) - first}};
        INDEPENDENT
        for (int s = first; s < end; ++s)
            image[s] = anchor[s] * d[s] - pull<D>(coupling, d, offset, s, d[s]);
        rest += dotProduct(d + first, image + first, row.length, parts);
    }
    return sumOf(parts) + rest;
}

inline double advance(gridLevel& finest, krylovState& state, double length, double scale)
{
    real largest{};
    double rest = 0;
    for (const latticeRow& row : finest.rows)
    {
        const int first = row.start();
        const int n = row.length;
        double* r = &state.residual[first];
        INDEPENDENT
        for (int i = 0; i < n; ++i)
        {
            state.solution[first + i] += length * state.direction[first + i];
            r[i] -= length * state.image[first + i];
            finest.b[first + i] = float(scale * r[i]);
        }
        const double* perWidth = &state.inverseWidth[0][row.first[0]];
        const double perArea =
            state.inverseWidth[1][row.first[1]] * state.inverseWidth[2][row.first[2]];
        int i = 0;
        for (; i + lanes <= n; i += lanes)
            largest = larger(largest, absolute(load(r + i)) * load(perWidth + i) * perArea);
        for (; i < n; ++i)
            rest = std::max(rest, std::abs(r[i]) * perWidth[i] * perArea);
    }
    double each[lanes];
    store(each, largest);
    return std::max(rest, *std::max_element(each, each + lanes));
}

template<int D>
constexpr pressureKernels pressureKernelsOfSet = {
    sweep<D, true>, smoothFromZero, findLevelResidual<D>, overlap, turn, multiply<D>, advance};
