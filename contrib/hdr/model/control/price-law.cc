// SPDX-License-Identifier: GPL-2.0-only
// The default rate law. A relay's price rises by a factor e for each window that its level falls,
// and a source's rate is a scale over the sum of the prices on its active path. At rest these are
// the conditions for the greatest sum of the logs of the rates, whatever the scale is.
//
// The scale is steered so that the bottlenecks settle at one level, the anchor. It moves with each
// delivered packet and not with time, so the law behaves alike at any harvest and rests at night.

#include "hdr-rate-law.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>
#include <optional>

namespace ns3::hdr
{

namespace
{

/// The scale changes by e while a bottleneck, one window off the anchor, relays this many windows.
/// At 4 the loop is critically damped.
constexpr double STEERING_WINDOWS = 4;

/// Errors beyond this many windows steer no harder.
constexpr double GREATEST_ERROR = 3;

/// The anchor is the first level reported, but leaves this many windows below and above it. In a
/// store too small for that, it lies at ANCHOR_SHARE of the capacity.
constexpr double WINDOWS_BELOW = 4;
constexpr double WINDOWS_ABOVE = 8;
constexpr double ANCHOR_SHARE = 0.4;

/// The middle of the harvests that the law is meant for, 0.01 to 100 pkt/s.
constexpr double FIRST_RATE_PPS = 1;

/// Of a relay's level, the most that one period's data may take. The rest is for overheads.
constexpr double SPENDABLE_SHARE = 0.9;

/// The weight of the latest period in the mean load of the busiest relay.
constexpr double LOAD_GAIN = 0.1;

/// With no delivery, rates are left as they are until a level has moved by this share of a window.
constexpr double DEAD_BAND = 1e-3;

/// Relays that carry exactly the same paths. Only the lowest of them can bind, so it alone is
/// priced.
struct Stretch
{
    std::vector<uint32_t> relays;
    double levelJ = 0;
    double pricedAtJ = -1; ///< The level when the rates were last set.
    double price = 0;
    double loadJ = 0; ///< What the rates would cost each of its relays in a period.
};

/// The stretches of a source's paths.
struct Buyer
{
    size_t source = 0;
    std::array<std::vector<uint32_t>, 2> own;
    std::vector<uint32_t> common;
    uint8_t active = 0;
};

/// Sources that are coupled through shared relays, and so must share one scale.
class Market
{
  public:
    Market(const SinkView& view, const std::vector<size_t>& sources);

    void SetRates(const SinkView& view, std::vector<double>& ratesPps);

  private:
    template <typename Function>
    void ForEachActive(const Buyer& buyer, const Function& function)
    {
        for (uint32_t stretch : buyer.common)
        {
            function(m_stretches[stretch]);
        }
        for (uint32_t stretch : buyer.own[buyer.active])
        {
            function(m_stretches[stretch]);
        }
    }

    bool ReadLevels(const SinkView& view);
    void DropAnchor(const ControlParameters& parameters);
    void LimitToLevels(const SinkView& view, std::vector<double>& ratesPps);

    std::vector<Stretch> m_stretches;
    std::vector<Buyer> m_buyers;
    double m_bottlenecks = 0; ///< The planned flow: about how many relays limit the sources.
    std::optional<double> m_anchorJ;
    double m_scalePps = 0;
    double m_busiestJ = 0;
};

/// Hysteresis swings a source's two critical levels about their mean. Within that swing, the shift
/// from the active one to the mean keeps the rate steady. It fades for a path that is left idle.
double
GetShiftJ(const SourceView& source, const ControlParameters& parameters)
{
    const double leadJ =
        source.paths[1 - source.active].criticalJ - source.paths[source.active].criticalJ;
    const double swingJ =
        parameters.thresholdJ + (source.ratePps * parameters.periodS + 1) * parameters.packetJ;
    return std::copysign(std::clamp(2 * swingJ - std::abs(leadJ), 0.0, std::abs(leadJ)), leadJ) / 2;
}

Market::Market(const SinkView& view, const std::vector<size_t>& sources)
{
    // For each relay, the sources that use it and on which paths: bit 0, bit 1 or both.
    std::map<uint32_t, std::map<size_t, int>> usersOf;
    for (size_t source : sources)
    {
        for (size_t path : {0, 1})
        {
            for (uint32_t relay : view.sources[source].paths[path].relays)
            {
                usersOf[relay][m_buyers.size()] |= 1 << path;
            }
        }
        m_buyers.push_back({source, {}, {}});
        m_bottlenecks += view.sources[source].plannedFlow;
    }
    m_bottlenecks = std::max(m_bottlenecks, 1.0);
    std::map<std::map<size_t, int>, Stretch> stretches;
    for (const auto& [relay, users] : usersOf)
    {
        stretches[users].relays.push_back(relay);
    }
    for (const auto& [users, stretch] : stretches)
    {
        for (const auto& [buyer, paths] : users)
        {
            (paths == 3 ? m_buyers[buyer].common : m_buyers[buyer].own[paths - 1])
                .push_back(m_stretches.size());
        }
        m_stretches.push_back(stretch);
    }
}

void
Market::SetRates(const SinkView& view, std::vector<double>& ratesPps)
{
    const ControlParameters& parameters = view.parameters;
    const bool news = ReadLevels(view);
    if (!m_anchorJ)
    {
        DropAnchor(parameters);
    }
    if (!m_anchorJ || !news)
    {
        for (const Buyer& buyer : m_buyers)
        {
            ratesPps[buyer.source] = view.sources[buyer.source].ratePps;
        }
        return;
    }
    // A window below one period's load would overcorrect.
    const double perWindow = 1 / std::max(parameters.windowJ, m_busiestJ);
    const auto priceAt = [&](double levelJ) {
        return std::exp(std::clamp((*m_anchorJ - levelJ) * perWindow, -50.0, 50.0));
    };
    const double fullPrice = priceAt(parameters.capacityJ);
    for (Stretch& stretch : m_stretches)
    {
        stretch.pricedAtJ = stretch.levelJ;
        stretch.loadJ = 0;
        stretch.price =
            stretch.levelJ < parameters.capacityJ ? priceAt(stretch.levelJ) - fullPrice : 0;
    }

    double steering = 0;
    for (const Buyer& buyer : m_buyers)
    {
        const SourceView& source = view.sources[buyer.source];
        const double shiftJ = GetShiftJ(source, parameters);
        double price = 0;
        double lowestJ = parameters.capacityJ;
        for (uint32_t stretch : buyer.common)
        {
            price += m_stretches[stretch].price;
            lowestJ = std::min(lowestJ, m_stretches[stretch].levelJ);
        }
        double ownPrice = 0;
        for (uint32_t stretch : buyer.own[source.active])
        {
            ownPrice += m_stretches[stretch].price;
        }
        price += ownPrice * std::exp(std::clamp(-shiftJ * perWindow, -50.0, 50.0));
        price = std::max(price, fullPrice); // A path of full relays is cheap, but not free.
        const double criticalJ = source.paths[source.active].criticalJ;
        const double error = (std::min(lowestJ, criticalJ + shiftJ) - *m_anchorJ) * perWindow;
        steering += static_cast<double>(source.delivered) *
                    std::clamp(error, -GREATEST_ERROR, GREATEST_ERROR);

        // Prices stay finite, so in the last window the rate is faded out instead.
        const double spareJ = std::min(lowestJ, criticalJ) - parameters.packetJ;
        const double fade = std::clamp(spareJ / std::min(parameters.windowJ, *m_anchorJ), 0.0, 1.0);
        ratesPps[buyer.source] = std::min(m_scalePps / price, parameters.maxRatePps) * fade;
    }
    LimitToLevels(view, ratesPps);

    if (steering != 0)
    {
        const double step =
            steering * parameters.packetJ * perWindow / (STEERING_WINDOWS * m_bottlenecks);
        m_scalePps =
            std::min(m_scalePps * std::exp(std::clamp(step, -0.5, 0.5)), parameters.maxRatePps);
    }
}

// Returns whether anything has happened that could change a rate.
bool
Market::ReadLevels(const SinkView& view)
{
    const ControlParameters& parameters = view.parameters;
    bool news = false;
    for (Buyer& buyer : m_buyers)
    {
        const SourceView& source = view.sources[buyer.source];
        news |= source.delivered > 0 || source.active != buyer.active;
        buyer.active = source.active;
    }
    for (Stretch& stretch : m_stretches)
    {
        stretch.levelJ = parameters.capacityJ;
        for (uint32_t relay : stretch.relays)
        {
            stretch.levelJ = std::min(stretch.levelJ, view.levelsJ[relay]);
        }
        news |= std::abs(stretch.levelJ - stretch.pricedAtJ) > DEAD_BAND * parameters.windowJ;
    }
    return news;
}

void
Market::DropAnchor(const ControlParameters& parameters)
{
    const double leastJ =
        std::min(ANCHOR_SHARE * parameters.capacityJ, WINDOWS_BELOW * parameters.windowJ);
    const double mostJ = std::max(ANCHOR_SHARE * parameters.capacityJ,
                                  parameters.capacityJ - WINDOWS_ABOVE * parameters.windowJ);
    std::optional<double> lowestJ;
    for (const Stretch& stretch : m_stretches)
    {
        if (stretch.levelJ > 0)
        {
            lowestJ = std::min(stretch.levelJ, lowestJ.value_or(stretch.levelJ));
        }
    }
    if (lowestJ)
    {
        m_anchorJ = std::clamp(*lowestJ, leastJ, mostJ);
        // Stores that start above the anchor are drawn down gradually, not in one burst.
        m_scalePps = FIRST_RATE_PPS *
                     std::exp(std::clamp((*m_anchorJ - *lowestJ) / parameters.windowJ, -50.0, 0.0));
    }
}

// No relay is asked for more in a period than it holds, even if it were to harvest nothing.
void
Market::LimitToLevels(const SinkView& view, std::vector<double>& ratesPps)
{
    const double costJ = view.parameters.periodS * view.parameters.packetJ;
    for (const Buyer& buyer : m_buyers)
    {
        ForEachActive(buyer,
                      [&](Stretch& stretch) { stretch.loadJ += ratesPps[buyer.source] * costJ; });
    }
    double busiestJ = 0;
    for (const Buyer& buyer : m_buyers)
    {
        double share = 1;
        double loadJ = 0;
        ForEachActive(buyer, [&](const Stretch& stretch) {
            const double mostJ = SPENDABLE_SHARE * stretch.levelJ;
            share = stretch.loadJ > mostJ ? std::min(share, mostJ / stretch.loadJ) : share;
            loadJ = std::max(loadJ, stretch.loadJ);
        });
        ratesPps[buyer.source] *= share;
        busiestJ = std::max(busiestJ, share * loadJ);
    }
    // The floor keeps the mean from decaying into denormal numbers, which are slow.
    m_busiestJ += LOAD_GAIN * (std::max(busiestJ, view.parameters.windowJ / 2) - m_busiestJ);
}

std::vector<Market>
FindMarkets(const SinkView& view)
{
    const size_t count = view.sources.size();
    boost::disjoint_sets_with_storage<> sets(count + view.levelsJ.size());
    for (size_t source = 0; source < count; ++source)
    {
        for (const PathView& path : view.sources[source].paths)
        {
            for (uint32_t relay : path.relays)
            {
                sets.union_set(source, count + relay);
            }
        }
    }
    std::map<size_t, std::vector<size_t>> members;
    for (size_t source = 0; source < count; ++source)
    {
        members[sets.find_set(source)].push_back(source);
    }
    std::vector<Market> markets;
    markets.reserve(members.size());
    for (const auto& entry : members)
    {
        markets.emplace_back(view, entry.second);
    }
    return markets;
}

} // namespace

RateLaw
MakePriceLaw()
{
    return [markets = std::vector<Market>()](const SinkView& view,
                                             std::vector<double>& ratesPps) mutable {
        if (markets.empty())
        {
            markets = FindMarkets(view);
        }

        for (Market& market : markets)
        {
            market.SetRates(view, ratesPps);
        }
    };
}

} // namespace ns3::hdr
