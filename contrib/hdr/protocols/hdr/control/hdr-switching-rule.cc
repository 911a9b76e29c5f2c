// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-switching-rule.h"

#include "hdr-controller.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

double
GetComparedJ(const SinkView& view, const PathView& path)
{
    return view.holdsTargets ? path.surplusJ : path.criticalJ;
}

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

class PriceRule
{
  public:
    void operator()(const SinkView& view, std::vector<double>& leadsJ)
    {
        const ControlParameters& parameters = view.parameters;
        const std::vector<double>& levelsJ = view.holdsTargets ? view.surplusesJ : view.levelsJ;
        m_sums.assign(2 * view.sources.size(), {});
        for (uint32_t relay : view.tightest)
        {
            for (const Toll& toll : view.tolls[relay])
            {
                if (toll.role == Toll::Role::OWN)
                {
                    // On a lossy path, each packet that arrives has cost more.
                    const double arrival =
                        std::max(view.sources[toll.route / 2].paths[toll.route % 2].arrival, 1e-9);
                    m_sums[toll.route].Add(levelsJ[relay] / parameters.windowJ,
                                           toll.costJ / (arrival * parameters.packetJ));
                }
            }
        }
        for (size_t i = 0; i < leadsJ.size(); ++i)
        {
            const auto getLevelJ = [&](size_t path) {
                const double fullJ = GetComparedJ(view, view.sources[i].paths[path]);
                return parameters.windowJ *
                       m_sums[RouteId(i, path)].GetLevel(fullJ / parameters.windowJ);
            };
            leadsJ[i] = getLevelJ(1) - getLevelJ(0);
        }
    }

  private:
    std::vector<PriceSum> m_sums; ///< By RouteId. Kept so that its memory is reused.
};

void
CompareLowest(const SinkView& view, std::vector<double>& leadsJ)
{
    for (size_t i = 0; i < leadsJ.size(); ++i)
    {
        const auto& paths = view.sources[i].paths;
        leadsJ[i] = GetComparedJ(view, paths[1]) - GetComparedJ(view, paths[0]);
    }
}

} // namespace

SwitchingRule
MakePriceRule()
{
    return Declare(PriceRule(), {});
}

SwitchingRule
MakeLowestRule()
{
    return Declare(CompareLowest, {});
}

SwitchingRule
MakeSwitchingRule(const ControlSettings& settings)
{
    return settings.switching == Switching::PRICE ? MakePriceRule() : MakeLowestRule();
}

} // namespace ns3::hdr
