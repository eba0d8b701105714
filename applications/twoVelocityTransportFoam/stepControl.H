// The time step of controlDict: fixed, or adjusted to maxCo.
#pragma once

#include "prescribedFlow.H"

namespace twoVelocity
{

//- OpenFOAM restarts from the rounded name of a time folder. This takes the value that it stored.
void restoreExactTime(Foam::Time& time);

//- Collective. Sets the next step under adjustTimeStep. It depends on the time and not on earlier
//  steps, so a restarted run takes the same steps as an unbroken one.
void adjustStep(Foam::Time& time, prescribedFlow& flow, Foam::twoVelocityVOF& vof);

} // namespace twoVelocity
