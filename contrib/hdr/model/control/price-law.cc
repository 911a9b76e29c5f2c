// SPDX-License-Identifier: GPL-2.0-only
// The default rate law, in the four steps that "Rates" in docs/model.md gives as equations.
//
// A relay's price rises by a factor e for each window that its level falls, and a source's rate is
// a scale over the cost of its path at those prices. When the levels stand still, these are the
// conditions for the greatest sum of the logs of the rates, whatever the scale is.

#include "hdr-rate-law.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// Whether that toll is paid at present for carrying packets.
bool
IsCarrying(const Toll& toll, const SinkView& view)
{
    return toll.role != Toll::Role::OVERHEARS &&
           view.sources[toll.route / 2].active == toll.route % 2;
}

/// Hysteresis swings a source's two paths about their mean. This is how far that mean lies above
/// the active path. Beyond the usual swing it fades to 0, since the paths no longer take turns.
double
GetShiftJ(const SourceView& source, const SinkView& view)
{
    const double leadJ = source.active == 0 ? source.leadJ : -source.leadJ;
    const double packets = std::max(source.sent, source.ratePps * view.stepS) + 1;
    const double swingJ = view.parameters.thresholdJ + packets * view.parameters.packetJ;
    return std::copysign(std::clamp(2 * swingJ - std::abs(leadJ), 0.0, std::abs(leadJ)), leadJ) / 2;
}

/// The least surplus on the active path, with that of its own relays raised by `shiftJ`.
double
GetSurplusJ(const SourceView& source, double shiftJ = 0)
{
    return std::min(source.commonSurplusJ, source.paths[source.active].surplusJ + shiftJ);
}

/// A relay with this surplus is as good as full.
double
GetFullSurplusJ(const SinkView& view)
{
    return view.marginJ - (view.parameters.capacityJ - view.parameters.FullJ());
}

class PriceLaw
{
  public:
    explicit PriceLaw(const LawConstants& constants)
        : m_constants(constants)
    {
    }

    void operator()(const SinkView& view, std::vector<double>& ratesPps)
    {
        Require(view.earning.size() == view.levelsJ.size(),
                "The price law needs a Controller's view");
        Price(view);
        Rate(view, ratesPps);
        Limit(view, ratesPps);
        Steer(view);
    }

  private:
    /// What the law has worked out for one source at this decision.
    struct Quote
    {
        double ownJ = 0;   ///< Its tolls times their prices, at the active path's own relays,
        double otherJ = 0; ///< and at all others.
        bool dark = false; ///< A relay on that path is below its target, and does not earn.
        double lowestJ = HUGE_VAL; ///< The lowest level of a priced relay on the active path.
        double shiftJ = 0;
        double share = 1; ///< Of its rate, what the poorest relay on its path can pay for.
    };

    struct Priced
    {
        uint32_t relay = 0;
        double grossPrice = 0; ///< Before the price of a full relay is taken off.
    };

    void Price(const SinkView& view);
    double FindLeastScalePps(const SinkView& view) const;
    void Rate(const SinkView& view, std::vector<double>& ratesPps);
    void Limit(const SinkView& view, std::vector<double>& ratesPps);
    void Steer(const SinkView& view);

    LawConstants m_constants;
    double m_scalePps = 0;
    double m_loadJ = 0; ///< The running mean of what one period costs the busiest relay.

    // The members below are worked out anew at each decision.
    double m_windowJ = 0;
    double m_fullPrice = 0;
    double m_priceSum = 0;
    std::vector<Priced> m_priced; ///< The tightest relays on active paths.
    std::vector<Quote> m_quotes;  ///< By source.
};

void
PriceLaw::Price(const SinkView& view)
{
    // A window below one period's load would overcorrect.
    const double loadJ = std::max(view.busiestW * view.stepS, view.parameters.windowJ / 2);
    m_loadJ += m_constants.loadWeight * (loadJ - m_loadJ);
    m_windowJ = std::max(view.parameters.windowJ, m_loadJ);
    m_fullPrice = std::exp(-view.marginJ / m_windowJ);

    m_quotes.assign(view.sources.size(), {});
    m_priced.clear();
    m_priceSum = 0;
    const double fullJ = GetFullSurplusJ(view);
    for (uint32_t relay : view.carrying)
    {
        const double surplusJ = view.surplusesJ[relay];
        if (surplusJ >= fullJ)
        {
            m_priced.push_back({relay, m_fullPrice});
            continue;
        }
        m_priced.push_back({relay, std::exp(std::min(-surplusJ, view.marginJ) / m_windowJ)});
        const double price = m_priced.back().grossPrice - m_fullPrice;
        const bool earns = view.earning[relay];
        m_priceSum += earns ? price : 0;
        for (const Toll& toll : view.tolls[relay])
        {
            // Silent neighbours would not save a relay that earns nothing.
            const bool overhears = toll.role == Toll::Role::OVERHEARS;
            if (view.sources[toll.route / 2].active != toll.route % 2 || (overhears && !earns))
            {
                continue;
            }
            Quote& quote = m_quotes[toll.route / 2];
            (toll.role == Toll::Role::OWN ? quote.ownJ : quote.otherJ) += price * toll.costJ;
            quote.dark |= !earns && surplusJ < 0;
            quote.lowestJ =
                overhears ? quote.lowestJ : std::min(quote.lowestJ, view.levelsJ[relay]);
        }
    }
}

// A share of what the bottlenecks earn. A relay counts as one if it is on its target or below, or
// is the dearest; any other counts by its price.
double
PriceLaw::FindLeastScalePps(const SinkView& view) const
{
    double dearest = m_fullPrice;
    for (const Priced& priced : m_priced)
    {
        dearest = std::max(dearest, view.earning[priced.relay] ? priced.grossPrice : 0);
    }
    double incomeW = 0;
    for (const auto& [relay, grossPrice] : m_priced)
    {
        const double weight = std::min(grossPrice / std::min(dearest, 1.0), 1.0);
        incomeW += weight * std::max(view.incomesW[relay], 0.0);
    }
    return m_constants.leastSpending * incomeW /
           (view.parameters.packetJ * static_cast<double>(m_quotes.size()));
}

void
PriceLaw::Rate(const SinkView& view, std::vector<double>& ratesPps)
{
    const ControlParameters& parameters = view.parameters;
    const auto sources = static_cast<double>(view.sources.size());
    m_scalePps = std::max(m_scalePps, FindLeastScalePps(view));
    const double fullJ = GetFullSurplusJ(view);
    for (size_t i = 0; i < m_quotes.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        Quote& quote = m_quotes[i];
        quote.shiftJ = GetShiftJ(source, view);
        // It is 1 across one relay that is on its target.
        const double cost =
            (quote.ownJ * std::exp(-quote.shiftJ / m_windowJ) + quote.otherJ) / parameters.packetJ;
        double ratePps = m_scalePps / std::max(cost, m_fullPrice);
        // Full stores hide their income, so a rate doubles for as long as its path is full and
        // free.
        if (GetSurplusJ(source) >= fullJ && cost <= m_fullPrice)
        {
            ratePps = std::max({ratePps, 2 * source.ratePps, 1 / (sources * view.stepS)});
        }
        ratesPps[i] = std::min(ratePps, view.ceilingPps);
    }
}

void
PriceLaw::Limit(const SinkView& view, std::vector<double>& ratesPps)
{
    // Prices stay finite, so in a relay's last window the rates fade to 0.
    const double fadeJ = std::min(view.parameters.windowJ, view.marginJ);
    double packets = 0; // Of all the sources, until they hear new orders.
    for (size_t i = 0; i < m_quotes.size(); ++i)
    {
        const double spareJ =
            std::min(GetSurplusJ(view.sources[i]) + view.marginJ, m_quotes[i].lowestJ) -
            view.parameters.packetJ;
        ratesPps[i] *= std::clamp(spareJ / fadeJ, 0.0, 1.0);
        packets += ratesPps[i] * std::max(view.stepS, view.sources[i].deafS);
    }
    // Until the next orders, a relay pays at most its income, its surplus, and a window if it has
    // one.
    for (const Priced& priced : m_priced)
    {
        const uint32_t relay = priced.relay;
        const double surplusJ = view.surplusesJ[relay];
        const double spareJ = std::clamp(std::min(surplusJ + view.marginJ, view.levelsJ[relay]),
                                         0.0,
                                         std::max(surplusJ, 0.0) + m_windowJ);
        if (packets * view.greatestTollJ <= m_constants.spendableShare * spareJ)
        {
            continue; // It could pay for them all.
        }
        const std::vector<Toll>& tolls = view.tolls[relay];
        double loadW = 0;
        double loadJ = 0; // Until the sources hear new orders.
        for (const Toll& toll : tolls)
        {
            if (IsCarrying(toll, view))
            {
                const double itsW = ratesPps[toll.route / 2] * toll.costJ;
                loadW += itsW;
                loadJ += itsW * std::max(view.stepS, view.sources[toll.route / 2].deafS);
            }
        }
        if (loadJ == 0)
        {
            continue;
        }
        const double mostW = m_constants.spendableShare *
                             (spareJ * loadW / loadJ + std::max(view.incomesW[relay], 0.0));
        for (size_t i = 0; loadW > mostW && i < tolls.size(); ++i)
        {
            if (double& share = m_quotes[tolls[i].route / 2].share; IsCarrying(tolls[i], view))
            {
                share = std::min(share, mostW / loadW);
            }
        }
    }
    for (size_t i = 0; i < m_quotes.size(); ++i)
    {
        ratesPps[i] *= m_quotes[i].share;
    }
}

// The scale moves with each packet and not with time, so the law acts alike in any light.
void
PriceLaw::Steer(const SinkView& view)
{
    double paidErrors = 0;
    for (size_t i = 0; i < m_quotes.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        // Energy to spare on the path of a source that can go no faster is no reason for others to.
        const double greatest = source.ratePps < view.ceilingPps ? m_constants.greatestError : 0;
        const double error = std::clamp(GetSurplusJ(source, m_quotes[i].shiftJ) / m_windowJ,
                                        -m_constants.greatestError,
                                        greatest);
        // A source that the dark holds back says nothing of the scale that the others need.
        const Quote& quote = m_quotes[i];
        const double paid =
            std::max((quote.ownJ + quote.otherJ) / view.parameters.packetJ, m_fullPrice);
        paidErrors += quote.dark ? 0 : source.sent * paid * error;
    }
    const double turn =
        paidErrors * view.parameters.packetJ /
        (std::max(m_priceSum, m_fullPrice) * m_windowJ * m_constants.steeringWindows);
    m_scalePps *= std::exp(std::clamp(turn, -m_constants.greatestTurn, m_constants.greatestTurn));
    m_scalePps = std::min(m_scalePps, view.parameters.maxRatePps);
}

} // namespace

RateLaw
MakePriceLaw()
{
    return MakePriceLaw({});
}

RateLaw
MakePriceLaw(const LawConstants& constants)
{
    Needs needs;
    needs.targets = constants;
    return Declare(PriceLaw(constants), needs);
}

RateLaw
MakeForecastLaw(const ForecastConstants& forecast, const LawConstants& constants)
{
    Needs needs;
    needs.targets = constants;
    needs.harvests = true;
    needs.forecast = forecast;
    return Declare(PriceLaw(constants), needs);
}

} // namespace ns3::hdr
