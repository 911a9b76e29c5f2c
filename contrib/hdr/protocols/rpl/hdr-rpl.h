// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RPL_H
#define HDR_RPL_H

#include "ns3/hdr-router.h"

namespace ns3::hdr
{

/// What a node knows of a neighbour that could be its parent.
struct RplCandidate
{
    double pathEtx = 0;      ///< Its rank and the link's estimate together, in transmissions.
    double metric = 0;       ///< As it last advertised.
    bool nearer = false;     ///< Its rank is below the node's own, so it is no descendant.
    bool longBetter = false; ///< It has offered a lower rank for longer than SwitchTime.
};

/// RPL's constants. Each is an attribute of Rpl, whose help names its source.
struct RplConstants
{
    Time dioIntervalMin;
    uint32_t dioDoublings = 0;
    uint32_t dioRedundancy = 0;
    double maxLinkEtx = 0;
    uint32_t graceFrames = 0;
    double maxRankIncrease = 0;
    double significantChange = 0;
    double switchThreshold = 0;
    Time switchTime;
    double initialEtx = 0;
    uint32_t noAckPenalty = 0;
    Time freshTime;
    Time probeInterval;
    Time disInterval;
    Time leaveTime;
};

/// RPL (RFC 6550) with upward routes only, by the rules of Contiki-NG's RPL Lite.
///
/// The three public virtual functions are its objective, which is MRHOF (RFC 6719). A subclass
/// changes only which of the acceptable parents is taken.
class Rpl : public HopByHop, public RplConstants
{
  public:
    static TypeId GetTypeId();

    /// Whether `a` is a better parent than `b`; by enough for a change, if `b` is the present one.
    virtual bool IsBetter(const RplCandidate& a, const RplCandidate& b, bool bIsParent) const;

    /// What a node advertises, from 0 to 1, given its Router::GetLevel and its parent's metric. The
    /// sink advertises 1.
    virtual double FindMetric(double level, double parentMetric) const;

    /// A metric that has moved by this much is advertised at once. It is 0 if there is no metric.
    virtual double GetMetricStep() const;

    void Check(const RadioSettings& radio) const final;
    void Complete(RunResult& result) const override;

  private:
    std::unique_ptr<Router> MakeRouter() final;

    uint64_t m_gracedFrames = 0; ///< Acknowledged by a parent that only GraceFrames had kept.
};

} // namespace ns3::hdr

#endif
