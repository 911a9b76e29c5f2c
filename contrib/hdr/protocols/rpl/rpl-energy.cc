// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-rpl.h"

#include "ns3/double.h"

namespace ns3::hdr
{

/// RPL with the max-min residual energy objective: a node advertises the lowest level on its way to
/// the sink, and takes the parent whose way is fullest.
class RplEnergy : public Rpl
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid =
            TypeId("ns3::hdr::RplEnergy")
                .SetParent<Rpl>()
                .SetGroupName("Hdr")
                .AddConstructor<RplEnergy>()
                .AddAttribute("LevelStep",
                              "The share of a store for which a parent is changed, and Trickle is "
                              "reset. It is our own choice.",
                              DoubleValue(1.0 / 16),
                              MakeDoubleAccessor(&RplEnergy::m_step),
                              MakeDoubleChecker<double>(0.001, 1));
        return tid;
    }

    // A descendant may still advertise a level that its way has since lost, and would close a loop.
    bool IsBetter(const RplCandidate& a, const RplCandidate& b, bool bIsParent) const override
    {
        const bool decides = a.nearer && b.nearer && std::abs(a.metric - b.metric) >= m_step;
        return decides ? a.metric > b.metric : Rpl::IsBetter(a, b, bIsParent);
    }

    double FindMetric(double level, double parentMetric) const override
    {
        return std::min(level, parentMetric);
    }

    double GetMetricStep() const override
    {
        return m_step;
    }

  private:
    double m_step = 0;
};

NS_OBJECT_ENSURE_REGISTERED(RplEnergy);

} // namespace ns3::hdr
