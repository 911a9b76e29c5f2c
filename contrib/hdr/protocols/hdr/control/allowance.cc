// SPDX-License-Identifier: GPL-2.0-only
#include "allowance.h"

#include "../../../base/net-harvest.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// Fitted: it makes the reserve for a dark day matter only when next to no light comes.
constexpr double DARKNESS_POWER = 20;

/// Staying on through the night must leave at least this share of what the day could carry.
constexpr double WORTHWHILE_SHARE = 0.05;

/// Whether the store and the light can pay for a night's idling and leakage, and leave something.
bool
CanLastTheNight(const HarvestForecast& forecast, const RelayHardware& relay, double roomJ)
{
    double gainJ = 0;
    double lossJ = 0;
    for (uint64_t hour = 0; relay.drainW > 0 && hour < 24; ++hour)
    {
        const double netW = NetHarvestW(relay.efficiency, forecast.GetUsualW(hour), relay.drainW);
        (netW > 0 ? gainJ : lossJ) += std::abs(netW) * HarvestForecast::HOUR_S;
    }
    return lossJ == 0 || (lossJ < roomJ && gainJ - lossJ > WORTHWHILE_SHARE * gainJ);
}

/// Some hours in a row, and the net harvest that they are expected to bring.
struct Span
{
    double lengthS = 0;
    double usualJ = 0;   ///< In the usual weather.
    double weatherJ = 0; ///< What the present weather adds to that.
};

/// The steady spending with which a store neither overflows nor runs empty for `aheadS`.
struct Bounds
{
    double levelJ = 0; ///< By then, if nothing were spent and the store had no limits.
    double roomJ = 0;
    double lateS = 0; ///< The store must last this much longer.
    double horizonS = 0;
    double aheadS = 0;
    double leastW = 0;
    double mostW = FOREVER;

    /// Looks further, and returns whether to go on. If the later time contradicts a bound, that
    /// bound is the answer, since there is time to plan again.
    bool Extend(double spanS, double gainJ)
    {
        aheadS += spanS;
        levelJ += gainJ;
        const double emptyingW = levelJ / (aheadS + lateS);
        const double fillingW = (levelJ - roomJ) / aheadS;
        if (fillingW > mostW || emptyingW < leastW)
        {
            leastW = mostW = fillingW > mostW ? mostW : leastW;
            return false;
        }
        mostW = std::min(mostW, emptyingW);
        leastW = std::max(leastW, fillingW);
        return aheadS < horizonS;
    }
};

/// Extends the bounds hour by hour for a day. A store is at its lowest and highest about where the
/// light crosses its mean, so the later days are taken from one such crossing to the next.
void
LookAhead(Bounds& bounds,
          const HarvestForecast& forecast,
          double efficiency,
          double drainW,
          double timeS,
          double hourlyFading)
{
    constexpr double HOUR_S = HarvestForecast::HOUR_S;
    const auto now = static_cast<uint64_t>(timeS / HOUR_S);
    const double restS = static_cast<double>(now + 1) * HOUR_S - timeS;
    const double clearness = forecast.GetClearness();
    const double nowW = NetHarvestW(efficiency, forecast.GetUsualW(now) * clearness, drainW);
    bool open = bounds.Extend(restS, nowW * restS);

    std::array<Span, 24> day;
    size_t last = 0;
    bool bright = forecast.GetUsualW(now + 1) > forecast.GetMeanW();
    double fading = 1;
    for (uint64_t hour = now + 1; open && hour <= now + 24; ++hour)
    {
        fading *= hourlyFading;
        const double usualW = forecast.GetUsualW(hour);
        const double usualJ = NetHarvestW(efficiency, usualW, drainW) * HOUR_S;
        const double weatherJ = usualW * fading * (efficiency * (clearness - 1) * HOUR_S);
        open = bounds.Extend(HOUR_S, usualJ + weatherJ);
        if (bright != (usualW > forecast.GetMeanW()))
        {
            bright = !bright;
            ++last;
        }
        day[last].lengthS += HOUR_S;
        day[last].usualJ += usualJ;
        day[last].weatherJ += weatherJ;
    }
    for (double weather = fading; open; weather *= fading)
    {
        for (size_t i = 0; open && i <= last; ++i)
        {
            open = bounds.Extend(day[i].lengthS, day[i].usualJ + weather * day[i].weatherJ);
        }
    }
}

} // namespace

double
FindAllowanceW(const HarvestForecast& forecast,
               const RelayHardware& relay,
               const Holding& holding,
               double timeS,
               const ForecastConstants& constants)
{
    const auto [heldJ, roomJ, servesDemands] = holding;
    const auto net = [&relay](double w) { return NetHarvestW(relay.efficiency, w, relay.drainW); };
    if (!CanLastTheNight(forecast, relay, roomJ)) // Then saving would only pay for more idling.
    {
        const double harvestW =
            forecast.GetUsualW(static_cast<uint64_t>(timeS / HarvestForecast::HOUR_S)) *
            forecast.GetClearness();
        return servesDemands ? FOREVER : std::max(net(harvestW), 0.0);
    }
    const double error = forecast.GetError();
    const double darkness = std::pow(std::max(1 - forecast.GetClearness(0), 0.0), DARKNESS_POWER);
    const double lateHours =
        constants.lateHours * std::min(error, 0.5) + constants.darkHours * darkness;
    Bounds bounds{heldJ, roomJ, lateHours * HarvestForecast::HOUR_S, constants.horizonS};
    LookAhead(bounds,
              forecast,
              relay.efficiency * std::max(1 - constants.caution * error, 0.0),
              relay.drainW + relay.selfDischargePerS * heldJ,
              timeS,
              std::exp(-1 / constants.weatherHours));
    // A bright season is to fill the store, and a dull one to spend it.
    const double longW = net(forecast.GetLongMeanW());
    const double wantedW =
        std::max(std::min(net(forecast.GetMeanW()), longW), longW * heldJ / roomJ);
    return std::max(std::min(servesDemands ? FOREVER : wantedW, bounds.mostW), bounds.leastW);
}

} // namespace ns3::hdr
