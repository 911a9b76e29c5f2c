// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-rate-law.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>

namespace ns3::hdr
{

namespace
{

const double K_STEER = 4;
const double K_LOAD = 1;
const double K_MARGIN = 0.4;
const double K_TENT = 1;
const double K_GAMMA = 0;
const double K_W = 1;
const double K_BAND = 1;

struct Market
{
    std::vector<size_t> sources;
    double plannedFlow = 0;
    double anchorJ = -1;
    double logScale = 0;
    double busiestJ = 0;
};

class PriceLaw
{
  public:
    void operator()(const SinkView& view, std::vector<double>& ratesPps)
    {
        if (m_loadJ.empty())
        {
            FindMarkets(view);
        }
        const ControlParameters& p = view.parameters;
        for (Market& market : m_markets)
        {
            const double windowJ = std::max(K_W * p.windowJ, K_LOAD * market.busiestJ);
            if (market.anchorJ < 0)
            {
                double lowest = p.capacityJ * 2;
                for (size_t i : market.sources)
                    for (uint32_t r : view.sources[i].paths[view.sources[i].active].relays)
                        if (view.levelsJ[r] > 0)
                            lowest = std::min(lowest, view.levelsJ[r]);
                if (lowest > p.capacityJ)
                    continue;
                market.anchorJ =
                    std::clamp(lowest,
                               std::min(K_MARGIN * p.capacityJ, 6 * windowJ),
                               std::max(K_MARGIN * p.capacityJ, p.capacityJ - 8 * windowJ));
            }
            auto price = [&](double l) {
                return std::exp(std::min((market.anchorJ - l) / windowJ, 200.0));
            };
            const double full = price(p.capacityJ);
            const double scale = std::exp(market.logScale);
            double steer = 0, busiest = 0;
            for (size_t i : market.sources)
            {
                const SourceView& s = view.sources[i];
                const PathView& a = s.paths[s.active];
                const PathView& b = s.paths[1 - s.active];
                const double stepJ = s.ratePps * p.periodS * p.packetJ;
                const double band = p.thresholdJ + K_BAND * stepJ + p.packetJ;
                const double lead = b.criticalJ - a.criticalJ;
                const double shift =
                    K_TENT * 0.5 *
                    std::copysign(
                        std::max(0.0, std::min(std::abs(lead), 2 * band - std::abs(lead))),
                        lead);
                double all = 0, own = 0, lowest = p.capacityJ;
                for (uint32_t r : a.relays)
                {
                    all += price(view.levelsJ[r]) - full;
                    lowest = std::min(lowest, view.levelsJ[r]);
                }
                for (uint32_t r : a.ownRelays)
                    own += price(view.levelsJ[r]) - full;
                double mine = own * std::exp(-shift / windowJ);
                double total = std::max(all - own, 0.0) + mine + full;
                double rate = scale / total;
                if (K_GAMMA > 0)
                {
                    double other = 0;
                    for (uint32_t r : b.ownRelays)
                        other += price(view.levelsJ[r]) - full;
                    double t2 = std::max(all - own, 0.0) + other * std::exp(shift / windowJ) + full;
                    if (t2 < total)
                        rate *= std::pow(t2 / total, K_GAMMA);
                }
                ratesPps[i] =
                    std::min(p.maxRatePps,
                             rate * std::clamp((lowest - p.packetJ) / p.windowJ, 0.0, 1.0));
                steer += s.delivered *
                         std::clamp((lowest + shift - market.anchorJ) / windowJ, -3.0, 3.0);
                for (uint32_t r : a.relays)
                    m_loadJ[r] += ratesPps[i] * p.periodS * p.packetJ;
            }
            for (size_t i : market.sources)
            {
                double f = 1;
                for (uint32_t r : view.sources[i].paths[view.sources[i].active].relays)
                    if (m_loadJ[r] > view.levelsJ[r])
                        f = std::min(f, view.levelsJ[r] / m_loadJ[r]);
                ratesPps[i] *= f;
                for (uint32_t r : view.sources[i].paths[view.sources[i].active].relays)
                    busiest = std::max(busiest, f * m_loadJ[r]);
            }
            market.busiestJ += 0.1 * (busiest - market.busiestJ);
            market.logScale +=
                std::clamp(steer * p.packetJ / (K_STEER * windowJ * market.plannedFlow), -0.5, 0.5);
            market.logScale = std::min(market.logScale, std::log(p.maxRatePps));
        }
        std::fill(m_loadJ.begin(), m_loadJ.end(), 0);
    }

  private:
    void FindMarkets(const SinkView& view)
    {
        m_loadJ.resize(view.levelsJ.size());
        m_markets.clear();
        const size_t count = view.sources.size();
        boost::disjoint_sets_with_storage<> sets(count + view.levelsJ.size());
        for (size_t i = 0; i < count; ++i)
            for (const PathView& path : view.sources[i].paths)
                for (uint32_t relay : path.relays)
                    sets.union_set(i, count + relay);
        std::map<size_t, Market> markets;
        for (size_t i = 0; i < count; ++i)
        {
            Market& m = markets[sets.find_set(i)];
            m.sources.push_back(i);
            m.plannedFlow += view.sources[i].plannedFlow;
        }
        for (auto& e : markets)
        {
            e.second.plannedFlow = std::max(e.second.plannedFlow, 1.0);
            m_markets.push_back(e.second);
        }
    }

    std::vector<Market> m_markets;
    std::vector<double> m_loadJ;
};
} // namespace

RateLaw
MakePriceLaw()
{
    return PriceLaw();
}

} // namespace ns3::hdr
