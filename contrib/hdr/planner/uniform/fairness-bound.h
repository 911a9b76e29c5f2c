// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FAIRNESS_BOUND_H
#define HDR_PLANNER_FAIRNESS_BOUND_H

#include "../common/step-counter.h"
#include "relaxation.h"

#include <functional>

// Upper bounds on the fairness of any plan of maximum flow. Both rest on one fact: such a plan
// fills every gate of the core, and a source sends through at most one for each path.

namespace ns3::hdr::planner
{

/// What holds for every plan of maximum flow.
struct RateLimits
{
    double least = 0;    ///< The least rate is at most this.
    double greatest = 0; ///< The greatest rate is at least this.

    double FairnessBound() const
    {
        return least / greatest;
    }
};

/// The relaxation's limits, sharpened by counting.
RateLimits CountingLimits(const Relaxation& relaxation);

/// A flow from a source to a gate, by a route that is yet to be found.
struct Delivery
{
    size_t source;
    Vertex gate;
    double flow;
};

/// Tries to route the deliveries, of which a source has one or two. Returns the fairness of the
/// best plan so far.
using Realiser = std::function<double(const std::vector<Delivery>&)>;

/// Branches on which gates each source uses, and ignores most of the relays before the gates.
/// Each choice that would beat `fairness` goes to `realise`. Returns a bound, also if it runs out
/// of steps.
double BranchOnGates(const Relaxation& relaxation,
                     const RateLimits& limits,
                     double fairness,
                     const Realiser& realise,
                     const StepBudget& budget,
                     StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
