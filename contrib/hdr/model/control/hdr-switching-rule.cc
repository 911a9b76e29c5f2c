// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-switching-rule.h"

#include "hdr-controller.h"
#include "stretches.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// A sum of prices, kept as a multiple of the dearest so that no store is too large for it.
class PriceSum
{
  public:
    /// `level` is in windows.
    void Add(double level, double weight)
    {
        if (level < m_lowest)
        {
            m_multiple = m_multiple * std::exp(level - m_lowest) + weight;
            m_lowest = level;
        }
        else
        {
            m_multiple += weight * std::exp(m_lowest - level);
        }
    }

    /// The level at which one relay would have that price; `full` if there is none.
    double GetLevel(double full) const
    {
        return m_multiple > 0 ? m_lowest - std::log(m_multiple) : full;
    }

  private:
    double m_lowest = HUGE_VAL;
    double m_multiple = 0;
};

} // namespace

SwitchingRule
MakePriceRule()
{
    return [lowestRelays = LowestRelays(),
            sums = std::vector<PriceSum>()](const SinkView& view,
                                            std::vector<double>& leadsJ) mutable {
        if (lowestRelays.Get().empty())
        {
            for (const std::vector<uint32_t>& stretch : FindStretches(view))
            {
                lowestRelays.Add(stretch);
            }
        }
        lowestRelays.Update(view);
        const ControlParameters& parameters = view.parameters;
        sums.assign(2 * view.sources.size(), {});
        for (uint32_t lowest : lowestRelays.Get())
        {
            for (const Toll& toll : view.tolls[lowest])
            {
                if (toll.role == Toll::Role::OWN)
                {
                    // On a lossy path, each packet that arrives has cost more.
                    const double arrival =
                        std::max(view.sources[toll.route / 2].paths[toll.route % 2].arrival, 1e-9);
                    sums[toll.route].Add(view.levelsJ[lowest] / parameters.windowJ,
                                         toll.costJ / (arrival * parameters.packetJ));
                }
            }
        }
        const double full = parameters.capacityJ / parameters.windowJ;
        for (size_t i = 0; i < leadsJ.size(); ++i)
        {
            leadsJ[i] = parameters.windowJ *
                        (sums[RouteId(i, 1)].GetLevel(full) - sums[RouteId(i, 0)].GetLevel(full));
        }
    };
}

SwitchingRule
MakeLowestRule()
{
    return [](const SinkView& view, std::vector<double>& leadsJ) {
        for (size_t i = 0; i < leadsJ.size(); ++i)
        {
            const auto& paths = view.sources[i].paths;
            leadsJ[i] = paths[1].criticalJ - paths[0].criticalJ;
        }
    };
}

SwitchingRule
MakeSwitchingRule(const ControlSettings& settings)
{
    return settings.switching == Switching::PRICE ? MakePriceRule() : MakeLowestRule();
}

} // namespace ns3::hdr
