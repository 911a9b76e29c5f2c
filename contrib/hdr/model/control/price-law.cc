// SPDX-License-Identifier: GPL-2.0-only
// The default rate law. A relay's price rises by a factor e for each window that its level falls,
// and a source's rate is a scale over the priced tolls of its active path. At rest these are the
// conditions for the greatest sum of the logs of the rates, whatever the scale is.
//
// The scale is steered so that the bottlenecks settle at one level, the anchor. It moves with each
// packet and not with time, so the law behaves alike at any harvest and rests at night. It starts
// from what the relays are seen to gain.

#include "../../base/simd.h"
#include "hdr-rate-law.h"
#include "stretches.h"

#include "ns3/hdr-error.h"

#include <boost/pending/disjoint_sets.hpp>
#include <cmath>
#include <map>
#include <optional>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// The scale changes by e while the bottlenecks in use, one window off the anchor, each relay this
/// many windows. At 4 the loop is critically damped; at 8, if they take turns in pairs.
constexpr double STEERING_WINDOWS = 6;

/// Errors beyond this many windows steer no harder.
constexpr double GREATEST_ERROR = 3;

/// The anchor is the first level reported, but leaves this many windows below and above it. In a
/// store too small for that, it lies at ANCHOR_SHARE of the capacity.
constexpr double WINDOWS_BELOW = 4;
constexpr double WINDOWS_ABOVE = 8;
constexpr double ANCHOR_SHARE = 0.4;

/// Bottlenecks at or above the anchor are asked for at least this share of what they gain.
constexpr double LEAST_SPENDING = 0.25;

/// Of what a relay holds and gains, the most that one period's data may take.
constexpr double SPENDABLE_SHARE = 0.9;

/// The weight of the latest period in the mean load of the busiest relay.
constexpr double LOAD_GAIN = 0.1;

/// Single precision is ample for a price, and takes half the time.
double
BoundedExp(double exponent)
{
    return std::exp(static_cast<float>(Least(Greatest(exponent, -50), 50)));
}

struct Stretch
{
    std::vector<Toll> carried;      ///< The tolls of its first relay, less those for overhearing.
    std::vector<uint32_t> commonTo; ///< The sources that have it on both their paths.
};

/// What the stretches ask of one source.
struct Quote
{
    std::array<std::array<double, 3>, 2> tollsJ{}; ///< Priced, by path and by Toll::Role.
    double commonJ = 0; ///< The lowest level among the relays of both its paths.
    bool wasFull = false;
};

/// Hysteresis swings a source's two paths about their mean. Within that swing, the shift from the
/// active one to the mean keeps the rate steady. It fades for a path that is left idle.
double
GetShiftJ(const SourceView& source, const SinkView& view)
{
    const double leadJ = (1 - 2 * source.active) * source.leadJ;
    const double swingJ =
        view.parameters.thresholdJ +
        (std::max(source.sent, source.ratePps * view.stepS) + 1) * view.parameters.packetJ;
    return std::copysign(Least(Greatest(2 * swingJ - std::abs(leadJ), 0), std::abs(leadJ)), leadJ) /
           2;
}

/// Sources that are coupled through relays, and so must share one scale.
class Market
{
  public:
    void AddSource(size_t source)
    {
        m_sources.push_back(source);
    }

    void AddStretch(const SinkView& view, const std::vector<uint32_t>& relays);

    /// `quotes` and `ratesPps` are for all sources; it touches those of its own.
    void SetRates(const SinkView& view, std::vector<Quote>& quotes, std::vector<double>& ratesPps);

  private:
    /// Over the stretches in use.
    struct Totals
    {
        double price = 0;
        double lowestJ = 0; ///< Over those that are not in use too; FullJ at most.
        double incomeW = 0; ///< The worth of what they gain, at prices of at most 1.
    };

    double GetLeastAnchorJ(const ControlParameters& parameters) const
    {
        return std::min(ANCHOR_SHARE * parameters.capacityJ, WINDOWS_BELOW * parameters.windowJ);
    }

    void DropAnchor(const SinkView& view);
    Totals Price(const SinkView& view, double fullPrice, std::vector<Quote>& quotes) const;
    void Probe(const SinkView& view, double fullPrice, std::vector<Quote>& quotes);
    void LimitToLevels(const SinkView& view, double lowestJ, std::vector<double>& ratesPps) const;

    std::vector<size_t> m_sources;
    std::vector<Stretch> m_stretches;
    LowestRelays m_lowest;
    double m_dearestJ = 0; ///< The highest toll of a relay that carries the packet.
    std::optional<double> m_anchorJ;
    double m_scalePps = 0;
    double m_busiestJ = 0;
    double m_perWindow = 0; ///< One over the window in use.
    double m_timeS = 0;     ///< Of the last decision.
};

bool
IsActive(const Toll& toll, const SinkView& view)
{
    return view.sources[toll.route / 2].active == toll.route % 2;
}

void
Market::AddStretch(const SinkView& view, const std::vector<uint32_t>& relays)
{
    Stretch& stretch = m_stretches.emplace_back();
    m_lowest.Add(relays);
    for (const Toll& toll : view.tolls[relays.front()])
    {
        if (toll.role != Toll::Role::OVERHEARS)
        {
            stretch.carried.push_back(toll);
            m_dearestJ = std::max(m_dearestJ, toll.costJ);
        }
        if (toll.role == Toll::Role::COMMON && toll.route % 2 == 0)
        {
            stretch.commonTo.push_back(toll.route / 2);
        }
    }
}

HDR_SIMD_FUNCTION void
Market::SetRates(const SinkView& view, std::vector<Quote>& quotes, std::vector<double>& ratesPps)
{
    const ControlParameters& parameters = view.parameters;
    m_lowest.Update(view);
    DropAnchor(view);
    if (!m_anchorJ)
    {
        m_timeS = view.timeS;
        return;
    }
    // A window below one period's load would overcorrect. The floor keeps the mean from decaying
    // into denormal numbers, which are slow.
    m_busiestJ +=
        LOAD_GAIN * (std::max(view.busiestW * view.stepS, parameters.windowJ / 2) - m_busiestJ);
    m_perWindow = 1 / std::max(parameters.windowJ, m_busiestJ);
    const double fullPrice = BoundedExp((*m_anchorJ - parameters.capacityJ) * m_perWindow);
    const double perPacket = 1 / parameters.packetJ;
    const double perFade = 1 / std::min(parameters.windowJ, *m_anchorJ);
    const Totals totals = Price(view, fullPrice, quotes);
    const double incomePps = totals.incomeW * perPacket;
    m_scalePps =
        std::max(m_scalePps, LEAST_SPENDING * incomePps / static_cast<double>(m_sources.size()));
    Probe(view, fullPrice, quotes);

    double sent = 0;
    double errors = 0;
    double paidJ = 0;
    for (size_t i : m_sources)
    {
        const SourceView& source = view.sources[i];
        const auto [ownJ, commonJ, overheardJ] = quotes[i].tollsJ[source.active];
        const double shiftJ = GetShiftJ(source, view);
        const double tollJ = ownJ * BoundedExp(-shiftJ * m_perWindow) + commonJ + overheardJ;
        // A path of full relays is cheap, but not free.
        const double price = Greatest(tollJ * perPacket, fullPrice);
        const double criticalJ = source.paths[source.active].criticalJ;
        const double error =
            (std::min(quotes[i].commonJ, criticalJ + shiftJ) - *m_anchorJ) * m_perWindow;
        // Energy to spare on the path of a source that can go no faster is no reason for others to.
        const double greatestError = source.ratePps < view.ceilingPps ? GREATEST_ERROR : 0;
        errors += source.sent * Least(Greatest(error, -GREATEST_ERROR), greatestError);
        sent += source.sent;
        paidJ += source.sent * price * parameters.packetJ;

        // Prices stay finite, so in the last window the rate is faded out instead.
        const double spareJ = std::min(quotes[i].commonJ, criticalJ) - parameters.packetJ;
        const double fade = Least(Greatest(spareJ * perFade, 0), 1);
        ratesPps[i] = std::min(m_scalePps / price, view.ceilingPps) * fade;
    }
    LimitToLevels(view, totals.lowestJ, ratesPps);

    // What a relay has paid since the last decision, in the mean that is weighted by price.
    const double windows = paidJ / std::max(totals.price, fullPrice) * m_perWindow;
    const double step = sent > 0 ? errors / sent * windows / STEERING_WINDOWS : 0;
    m_scalePps =
        std::min(m_scalePps * std::exp(std::clamp(step, -0.5, 0.5)), parameters.maxRatePps);
    m_timeS = view.timeS;
}

void
Market::DropAnchor(const SinkView& view)
{
    const ControlParameters& parameters = view.parameters;
    const double leastJ = GetLeastAnchorJ(parameters);
    if (m_anchorJ)
    {
        // Holding a level against self-discharge would spend the harvest on keeping old energy.
        if (parameters.selfDischargePerS > 0)
        {
            *m_anchorJ += (*m_anchorJ - leastJ) *
                          std::expm1(-parameters.selfDischargePerS * (view.timeS - m_timeS));
        }
        return;
    }
    const double mostJ = std::max(ANCHOR_SHARE * parameters.capacityJ,
                                  parameters.capacityJ - WINDOWS_ABOVE * parameters.windowJ);
    for (uint32_t lowest : m_lowest.Get())
    {
        if (const double levelJ = view.levelsJ[lowest]; levelJ > 0)
        {
            m_anchorJ = std::min(std::clamp(levelJ, leastJ, mostJ), m_anchorJ.value_or(mostJ));
        }
    }
}

// Fills in the quotes.
Market::Totals
Market::Price(const SinkView& view, double fullPrice, std::vector<Quote>& quotes) const
{
    const ControlParameters& parameters = view.parameters;
    for (size_t source : m_sources)
    {
        quotes[source].tollsJ = {};
        quotes[source].commonJ = parameters.capacityJ;
    }
    const double sinkingW =
        parameters.selfDischargePerS * (*m_anchorJ - GetLeastAnchorJ(parameters));
    const double fullJ = parameters.FullJ();
    Totals totals;
    totals.lowestJ = fullJ;
    for (size_t place = 0; place < m_lowest.Get().size(); ++place)
    {
        const uint32_t lowest = m_lowest.Get()[place];
        const double levelJ = view.levelsJ[lowest];
        if (levelJ >= fullJ)
        {
            continue; // It has no price.
        }
        totals.lowestJ = Least(totals.lowestJ, levelJ);
        const Stretch& stretch = m_stretches[place];
        for (uint32_t source : stretch.commonTo)
        {
            quotes[source].commonJ = std::min(quotes[source].commonJ, levelJ);
        }
        const auto isActive = [&view](const Toll& toll) { return IsActive(toll, view); };
        if (std::none_of(stretch.carried.begin(), stretch.carried.end(), isActive))
        {
            continue;
        }
        const double price =
            Greatest(BoundedExp((*m_anchorJ - levelJ) * m_perWindow) - fullPrice, 0);
        const double gainW = levelJ > 0 ? view.gainsW[lowest] + sinkingW : 0;
        totals.price += price;
        totals.incomeW += Least(price, 1) * Greatest(gainW, 0);
        // Silence would not save a relay that gains nothing, so its neighbours need not keep it.
        const std::array<double, 3> prices = {price, price, gainW > 0 ? price : 0};
        for (const Toll& toll : view.tolls[lowest])
        {
            const auto role = static_cast<size_t>(toll.role);
            quotes[toll.route / 2].tollsJ[toll.route % 2][role] += prices[role] * toll.costJ;
        }
    }
    return totals;
}

// Full stores hide what they gain, so the scale doubles for as long as a path stays full.
void
Market::Probe(const SinkView& view, double fullPrice, std::vector<Quote>& quotes)
{
    bool wasted = false;
    for (size_t i : m_sources)
    {
        const SourceView& source = view.sources[i];
        const bool full = std::min(quotes[i].commonJ, source.paths[source.active].criticalJ) >=
                          view.parameters.FullJ();
        const auto [ownJ, commonJ, overheardJ] = quotes[i].tollsJ[source.active];
        const bool free = overheardJ <= fullPrice * view.parameters.packetJ;
        wasted |= std::exchange(quotes[i].wasFull, full) && full && free &&
                  source.ratePps < view.ceilingPps;
    }
    if (wasted && view.timeS > m_timeS)
    {
        const double firstPps =
            1 / (static_cast<double>(m_sources.size()) * (view.timeS - m_timeS));
        m_scalePps = std::max(2 * m_scalePps, fullPrice * firstPps);
    }
}

// No relay is asked for more in a period than it can pay.
void
Market::LimitToLevels(const SinkView& view, double lowestJ, std::vector<double>& ratesPps) const
{
    double totalPps = 0;
    for (size_t source : m_sources)
    {
        totalPps += ratesPps[source];
    }
    const double safeJ = totalPps * m_dearestJ * view.stepS / SPENDABLE_SHARE;
    if (lowestJ >= safeJ)
    {
        return;
    }
    for (size_t place = 0; place < m_lowest.Get().size(); ++place)
    {
        const uint32_t lowest = m_lowest.Get()[place];
        if (view.levelsJ[lowest] >= safeJ)
        {
            continue;
        }
        const Stretch& stretch = m_stretches[place];
        double loadW = 0;
        for (const Toll& toll : stretch.carried)
        {
            loadW += IsActive(toll, view) ? ratesPps[toll.route / 2] * toll.costJ : 0;
        }
        const double mostW = SPENDABLE_SHARE * (view.levelsJ[lowest] / view.stepS +
                                                std::max(view.gainsW[lowest], 0.0));
        for (size_t i = 0; loadW > mostW && i < stretch.carried.size(); ++i)
        {
            const Toll& toll = stretch.carried[i];
            ratesPps[toll.route / 2] *= IsActive(toll, view) ? mostW / loadW : 1;
        }
    }
}

std::vector<Market>
FindMarkets(const SinkView& view)
{
    Require(view.tolls.size() == view.levelsJ.size(), "The price law needs a Controller's view");
    const size_t count = view.sources.size();
    boost::disjoint_sets_with_storage<> sets(count + view.levelsJ.size());
    for (size_t relay = 0; relay < view.tolls.size(); ++relay)
    {
        for (const Toll& toll : view.tolls[relay])
        {
            sets.union_set(size_t{toll.route / 2}, count + relay);
        }
    }
    std::map<size_t, Market> bySet;
    for (size_t source = 0; source < count; ++source)
    {
        bySet[sets.find_set(source)].AddSource(source);
    }
    for (const std::vector<uint32_t>& relays : FindStretches(view))
    {
        if (const auto market = bySet.find(sets.find_set(count + relays[0])); market != bySet.end())
        {
            market->second.AddStretch(view, relays);
        }
    }
    std::vector<Market> markets;
    markets.reserve(bySet.size());
    for (auto& entry : bySet)
    {
        markets.push_back(std::move(entry.second));
    }
    return markets;
}

} // namespace

RateLaw
MakePriceLaw()
{
    return [markets = std::vector<Market>(),
            quotes = std::vector<Quote>()](const SinkView& view,
                                           std::vector<double>& ratesPps) mutable {
        if (markets.empty())
        {
            markets = FindMarkets(view);
            quotes.resize(view.sources.size());
        }
        for (Market& market : markets)
        {
            market.SetRates(view, quotes, ratesPps);
        }
    };
}

} // namespace ns3::hdr
