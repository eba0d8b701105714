// Included once for each instruction set, inside a namespace that defines `real`, `lanes`,
// negativeLanes(), absolute() and inLanes(). Floating-point traps see every lane, so a missing value
// is replaced before any arithmetic and no lane divides by zero.

inline real load(const double* p)
{
    real x;
    std::memcpy(&x, p, sizeof(x));
    return x;
}

inline void store(double* p, real x) { std::memcpy(p, &x, sizeof(x)); }
inline real all(double x) { return x - real{}; }
inline real smaller(real a, real b) { return a < b ? a : b; }
inline real larger(real a, real b) { return a > b ? a : b; }
inline real orElse(real x, real other) { return x == missing ? other : x; }
inline unsigned presentLanes(real x) { return negativeLanes(x - missing); }
inline unsigned firstLanes(int n) { return (1u << (n < lanes ? n : lanes)) - 1; }

#include "simd/staggeredKernels.H"

//- boxCut::fraction for a vector of boxes.
inline double blockErrors(const cellBlock& block, const double* normal, double shift, double* errors)
{
    for (int i = 0; i < block.count; i += lanes)
    {
        real m[3];
        real height = all(-shift);
        for (int axis = 0; axis < 3; ++axis)
        {
            m[axis] = absolute(normal[axis] * load(block.size[axis] + i));
            height += normal[axis] * load(block.centre[axis] + i);
        }
        const real scale = 1 / larger(m[0] + m[1] + m[2], all(1e-30));
        const real low = smaller(m[0], m[1]);
        const real high = larger(m[0], m[1]);
        const real a = larger(smaller(low, m[2]) * scale, all(1e-30));
        const real b = larger(larger(low, smaller(high, m[2])) * scale, all(1e-30));
        const real c = larger(larger(high, m[2]) * scale, all(1e-30));
        const real s = larger(0.5 - absolute(height) * scale, real{});

        const real corner = smaller(s, a);
        const real overB = smaller(larger(s - b, real{}), a);
        const real overC = smaller(larger(s - c, real{}), a);
        const real cubic = corner * corner * corner - overB * overB * overB - overC * overC * overC;
        const real top = s >= a + b ? 6 * a * b * (s - 0.5 * (a + b)) : 3 * a * s * (s - corner) + cubic;
        const real lower = top / (6 * a * b * c);
        store(errors + i, load(block.weight + i) * ((height > 0 ? lower : 1 - lower) - load(block.alpha + i)));
    }
    double sum = 0;
    for (int i = 0; i < block.count; ++i) sum += errors[i] * errors[i];
    return sum;
}

inline kernelSet makeSet(const char* name) { return {name, carry, update, integrate, blockErrors}; }
