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
        Rate(view);
        Limit(view, ratesPps);
        Steer(view);
    }

  private:
    /// What the law has worked out for one path at this decision. Tolls name their paths, so it is
    /// quicker to work this out for both of a source's paths than to ask which is active.
    struct Quote
    {
        std::array<double, 3> costsJ{}; ///< Its tolls times their prices, by Toll::Role.
        bool dark = false;              ///< A relay on it is below its target, and does not earn.
        double lowestJ = HUGE_VAL;      ///< The lowest level on it, if that is near 0.
        double shiftJ = 0;
        double ratePps = 0; ///< It stays 0 unless the path is active.
        double spanS = 0;   ///< Until its source hears new orders.
        double share = 1;   ///< Of its rate, what the poorest relay on it can pay for.

        /// With the prices of its own relays multiplied by `ownFactor`.
        double GetCostJ(double ownFactor = 1) const
        {
            return costsJ[0] * ownFactor + costsJ[1] + costsJ[2];
        }
    };

    void Price(const SinkView& view);
    double FindLeastScalePps(const SinkView& view) const;
    void Rate(const SinkView& view);
    void Limit(const SinkView& view, std::vector<double>& ratesPps);
    void Steer(const SinkView& view);

    Quote& GetActiveQuote(const SinkView& view, size_t source)
    {
        return m_quotes[RouteId(source, view.sources[source].active)];
    }

    LawConstants m_constants;
    double m_scalePps = 0;
    double m_loadJ = 0; ///< The running mean of what one period costs the busiest relay.

    // The members below are worked out anew at each decision.
    double m_windowJ = 0;
    double m_fullPrice = 0;
    double m_priceSum = 0;
    std::vector<double> m_grossPrices; ///< By relay, before the price of a full one is taken off.
    std::vector<Quote> m_quotes;       ///< By RouteId.
};

void
PriceLaw::Price(const SinkView& view)
{
    // A window below one period's load would overcorrect.
    const double loadJ = std::max(view.busiestW * view.stepS, view.parameters.windowJ / 2);
    m_loadJ += m_constants.loadWeight * (loadJ - m_loadJ);
    m_windowJ = std::max(view.parameters.windowJ, m_loadJ);
    m_fullPrice = std::exp(-view.marginJ / m_windowJ);

    m_quotes.clear();
    m_quotes.resize(2 * view.sources.size());
    m_grossPrices.resize(view.levelsJ.size());
    m_priceSum = 0;
    const double fullJ = GetFullSurplusJ(view);
    for (uint32_t relay : view.carrying)
    {
        const double surplusJ = view.surplusesJ[relay];
        if (surplusJ >= fullJ)
        {
            m_grossPrices[relay] = m_fullPrice;
            continue;
        }
        m_grossPrices[relay] = std::exp(std::min(-surplusJ, view.marginJ) / m_windowJ);
        const double price = m_grossPrices[relay] - m_fullPrice;
        const bool earns = view.earning[relay];
        m_priceSum += earns ? price : 0;
        // Silent neighbours would not save a relay that earns nothing.
        const std::array<double, 3> prices = {price, price, earns ? price : 0};
        for (const Toll& toll : view.tolls[relay])
        {
            const auto role = static_cast<size_t>(toll.role);
            m_quotes[toll.route].costsJ[role] += prices[role] * toll.costJ;
        }
        const bool dark = !earns && surplusJ < 0;
        const double levelJ = view.levelsJ[relay];
        if (dark || levelJ < view.parameters.windowJ + view.parameters.packetJ)
        {
            for (const Toll& toll : view.tolls[relay])
            {
                if (Quote& quote = m_quotes[toll.route]; toll.role != Toll::Role::OVERHEARS)
                {
                    quote.dark |= dark;
                    quote.lowestJ = std::min(quote.lowestJ, levelJ);
                }
            }
        }
    }
}

// A share of what the bottlenecks earn. A relay counts as one if it is on its target or below, or
// is the dearest; any other counts by its price.
double
PriceLaw::FindLeastScalePps(const SinkView& view) const
{
    double dearest = m_fullPrice;
    for (uint32_t relay : view.carrying)
    {
        dearest = std::max(dearest, view.earning[relay] ? m_grossPrices[relay] : 0);
    }
    double incomeW = 0;
    for (uint32_t relay : view.carrying)
    {
        const double weight = std::min(m_grossPrices[relay] / std::min(dearest, 1.0), 1.0);
        incomeW += weight * std::max(view.incomesW[relay], 0.0);
    }
    return m_constants.leastSpending * incomeW /
           (view.parameters.packetJ * static_cast<double>(view.sources.size()));
}

void
PriceLaw::Rate(const SinkView& view)
{
    const ControlParameters& parameters = view.parameters;
    const auto sources = static_cast<double>(view.sources.size());
    m_scalePps = std::max(m_scalePps, FindLeastScalePps(view));
    const double fullJ = GetFullSurplusJ(view);
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        Quote& quote = GetActiveQuote(view, i);
        quote.shiftJ = GetShiftJ(source, view);
        // It is 1 across one relay that is on its target.
        const double cost =
            quote.GetCostJ(std::exp(-quote.shiftJ / m_windowJ)) / parameters.packetJ;
        double ratePps = m_scalePps / std::max(cost, m_fullPrice);
        // Full stores hide their income, so a rate doubles for as long as its path is full and
        // free.
        if (GetSurplusJ(source) >= fullJ && cost <= m_fullPrice)
        {
            ratePps = std::max({ratePps, 2 * source.ratePps, 1 / (sources * view.stepS)});
        }
        quote.ratePps = std::min(ratePps, view.ceilingPps);
    }
}

void
PriceLaw::Limit(const SinkView& view, std::vector<double>& ratesPps)
{
    // Prices stay finite, so in a relay's last window the rates fade to 0.
    const double fadeJ = std::min(view.parameters.windowJ, view.marginJ);
    double packets = 0; // Of all the sources, until they hear new orders.
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        Quote& quote = GetActiveQuote(view, i);
        const double spareJ =
            std::min(GetSurplusJ(source) + view.marginJ, quote.lowestJ) - view.parameters.packetJ;
        quote.ratePps *= std::clamp(spareJ / fadeJ, 0.0, 1.0);
        quote.spanS = std::max(view.stepS, source.deafS);
        packets += quote.ratePps * quote.spanS;
    }
    // Until the next orders, a relay pays at most its income, its surplus, and a window if it has
    // one.
    for (uint32_t relay : view.carrying)
    {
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
            const Quote& quote = m_quotes[toll.route];
            const double itsW = toll.role == Toll::Role::OVERHEARS ? 0 : quote.ratePps * toll.costJ;
            loadW += itsW;
            loadJ += itsW * quote.spanS;
        }
        if (loadJ == 0)
        {
            continue;
        }
        const double mostW = m_constants.spendableShare *
                             (spareJ * loadW / loadJ + std::max(view.incomesW[relay], 0.0));
        for (size_t i = 0; loadW > mostW && i < tolls.size(); ++i)
        {
            if (double& share = m_quotes[tolls[i].route].share;
                tolls[i].role != Toll::Role::OVERHEARS)
            {
                share = std::min(share, mostW / loadW);
            }
        }
    }
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const Quote& quote = GetActiveQuote(view, i);
        ratesPps[i] = quote.ratePps * quote.share;
    }
}

// The scale moves with each packet and not with time, so the law acts alike in any light.
void
PriceLaw::Steer(const SinkView& view)
{
    double paidErrors = 0;
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        const Quote& quote = GetActiveQuote(view, i);
        // Energy to spare on the path of a source that can go no faster is no reason for others to.
        const double greatest = source.ratePps < view.ceilingPps ? m_constants.greatestError : 0;
        const double error = std::clamp(GetSurplusJ(source, quote.shiftJ) / m_windowJ,
                                        -m_constants.greatestError,
                                        greatest);
        // A source that the dark holds back says nothing of the scale that the others need.
        const double paid = std::max(quote.GetCostJ() / view.parameters.packetJ, m_fullPrice);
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
    needs.patient = true;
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
