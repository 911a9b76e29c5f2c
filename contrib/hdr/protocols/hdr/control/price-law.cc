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

/// Overhearing does not count at a relay that earns nothing: silent neighbours would not save it.
bool
Counts(const Toll& toll, bool earns)
{
    return earns || toll.role != Toll::Role::OVERHEARS;
}

/// The least surplus on the active path.
double
GetSurplusJ(const SourceView& source)
{
    return std::min(source.commonSurplusJ, source.paths[source.active].surplusJ);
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
        double costJ = 0;       ///< Its tolls times their prices.
        double paidErrorsJ = 0; ///< The same, each times its relay's surplus in windows.
        double ratePps = 0;     ///< It stays 0 unless the path is active.
        double spanS = 0;       ///< Until its source hears new orders.
        double share = 1;       ///< Of its rate, what the poorest relay on it can pay for.
    };

    void Price(const SinkView& view);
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
    double m_leastScalePps = 0;
    std::vector<Quote> m_quotes; ///< By RouteId.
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
    view.prices.assign(view.levelsJ.size(), 0);
    m_priceSum = 0;
    double incomeW = 0; // Of the bottlenecks. A relay above its target counts as one by its price.
    const double fullJ = GetFullSurplusJ(view);
    for (uint32_t relay : view.carrying)
    {
        const double surplusJ = view.surplusesJ[relay];
        const double gross = surplusJ >= fullJ
                                 ? m_fullPrice
                                 : std::exp(std::min(-surplusJ, view.marginJ) / m_windowJ);
        incomeW += std::min(gross, 1.0) * std::max(view.incomesW[relay], 0.0);
        const double price = view.prices[relay] = gross - m_fullPrice;
        if (price == 0)
        {
            continue;
        }
        const bool earns = view.earning[relay];
        const double error = surplusJ / m_windowJ;
        m_priceSum += earns ? price : 0;
        for (const Toll& toll : view.tolls[relay])
        {
            const double costJ = Counts(toll, earns) ? price * toll.costJ : 0;
            m_quotes[toll.route].costJ += costJ;
            m_quotes[toll.route].paidErrorsJ += costJ * error;
        }
    }
    m_leastScalePps = m_constants.leastSpending * incomeW /
                      (view.parameters.packetJ * static_cast<double>(view.sources.size()));
}

void
PriceLaw::Rate(const SinkView& view)
{
    const auto sources = static_cast<double>(view.sources.size());
    m_scalePps = std::max(m_scalePps, m_leastScalePps);
    const double fullJ = GetFullSurplusJ(view);
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        Quote& quote = GetActiveQuote(view, i);
        const double cost = quote.costJ / view.parameters.packetJ; // 1 across a relay on target.
        double ratePps = m_scalePps / std::max(cost, m_fullPrice);
        // Full stores hide their income, so a rate doubles for as long as its path is full and
        // free.
        if (GetSurplusJ(source) >= fullJ && cost <= m_fullPrice)
        {
            ratePps = std::max({ratePps, 2 * source.ratePps, 1 / (sources * view.stepS)});
        }
        quote.ratePps = std::min({ratePps, view.ceilingPps, source.demandPps});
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
        const double spareJ = GetSurplusJ(source) + view.marginJ - view.parameters.packetJ;
        quote.ratePps *= std::clamp(spareJ / fadeJ, 0.0, 1.0);
        quote.spanS = std::max(2 * view.stepS, source.deafS); // Rates may stand through a report.
        packets += quote.ratePps * quote.spanS;
    }
    // Until the next orders, a relay pays at most its income and what it holds above empty.
    for (uint32_t relay : view.carrying)
    {
        const double spareJ = std::max(view.surplusesJ[relay] + view.marginJ, 0.0);
        if (packets * view.greatestTollJ <= spareJ)
        {
            continue; // It could pay for them all.
        }
        const std::vector<Toll>& tolls = view.tolls[relay];
        const auto counts = [&](const Toll& toll) { return Counts(toll, view.earning[relay]); };
        double loadW = 0;
        double loadJ = 0; // Until the sources hear new orders.
        for (const Toll& toll : tolls)
        {
            const Quote& quote = m_quotes[toll.route];
            const double itsW = counts(toll) ? quote.ratePps * toll.costJ : 0;
            loadW += itsW;
            loadJ += itsW * quote.spanS;
        }
        if (loadJ == 0)
        {
            continue;
        }
        const double mostW = spareJ * loadW / loadJ + std::max(view.incomesW[relay], 0.0);
        for (size_t i = 0; loadW > mostW && i < tolls.size(); ++i)
        {
            if (double& share = m_quotes[tolls[i].route].share; counts(tolls[i]))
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
    double paidErrorsJ = 0;
    double greatestPps = 0; // That any source could send.
    for (size_t i = 0; i < view.sources.size(); ++i)
    {
        const SourceView& source = view.sources[i];
        if (source.IsDirect())
        {
            continue;
        }
        // A path that is free pays as if to one full relay.
        const Quote& quote = GetActiveQuote(view, i);
        const double freeJ = std::max(m_fullPrice * view.parameters.packetJ - quote.costJ, 0.0);
        paidErrorsJ += source.sent * (quote.paidErrorsJ + freeJ * view.marginJ / m_windowJ);
        greatestPps = std::max(greatestPps, source.demandPps);
    }
    const double turn =
        paidErrorsJ / (std::max(m_priceSum, m_fullPrice) * m_windowJ * m_constants.steeringWindows);
    m_scalePps *= std::exp(std::clamp(turn, -m_constants.greatestTurn, m_constants.greatestTurn));
    m_scalePps = std::min({m_scalePps, view.parameters.maxRatePps, greatestPps});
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
