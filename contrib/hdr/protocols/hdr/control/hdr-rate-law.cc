// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-rate-law.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

namespace
{

struct Declared
{
    RateLaw function;
    Needs needs;

    void operator()(const SinkView& view, std::vector<double>& answers) const
    {
        function(view, answers);
    }
};

void
CheckConstants(const LawConstants& law)
{
    for (double value : {law.marginWindows, law.steeringWindows, law.greatestTurn})
    {
        Require(value > 0 && std::isfinite(value), "LawConstants: each must be above 0 and finite");
    }
    Require(law.marginWindows <= 100, "LawConstants: marginWindows must be at most 100");
    for (double share : {law.leastSpending, law.loadWeight})
    {
        Require(share > 0 && share <= 1,
                "LawConstants: each share and weight must be above 0 and at most 1");
    }
}

void
CheckConstants(const ForecastConstants& forecast)
{
    for (double value : {forecast.caution, forecast.lateHours, forecast.darkHours})
    {
        Require(value >= 0 && std::isfinite(value),
                "ForecastConstants: each must be finite, and at least 0");
    }
    Require(forecast.weatherHours > 0, "ForecastConstants: weatherHours must be above 0");
    Require(forecast.horizonS > 0 && forecast.horizonS <= 366 * 86400.0,
            "ForecastConstants: horizonS must be above 0, and at most a year");
    Require(forecast.windowShare >= 0 && forecast.windowShare <= 0.1,
            "ForecastConstants: windowShare must be from 0 to 0.1");
}

} // namespace

RateLaw
Declare(RateLaw function, const Needs& needs)
{
    Require(function != nullptr, "Declare: the law or rule is empty");
    Require(needs.intervalS.value_or(0) >= 0 && std::isfinite(needs.intervalS.value_or(0)),
            "Needs: intervalS must be finite, and at least 0");
    CheckConstants(needs.targets.value_or(LawConstants()));
    CheckConstants(needs.forecast.value_or(ForecastConstants()));
    Require(!needs.forecast || (needs.targets && needs.harvests),
            "Needs: a forecast needs targets and harvests too");
    return Declared{std::move(function), needs};
}

std::optional<Needs>
GetNeeds(const RateLaw& function)
{
    const auto* declared = function.target<Declared>();
    return declared ? std::optional(declared->needs) : std::nullopt;
}

RateLaw
MakeFixedLaw(double ratePps)
{
    const auto law = [ratePps](const SinkView&, std::vector<double>& ratesPps) {
        std::fill(ratesPps.begin(), ratesPps.end(), ratePps);
    };
    Needs needs;
    needs.openLoop = true;
    return Declare(law, needs);
}

} // namespace ns3::hdr
