// SPDX-License-Identifier: GPL-2.0-only
#include "statistics.h"

#include <boost/math/distributions/students_t.hpp>
#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

/// A quantile takes microseconds, and a large sweep asks for the same one millions of times.
double
StudentFactor(size_t count)
{
    static std::map<size_t, double> factors;
    const auto [entry, isNew] = factors.try_emplace(count);
    if (isNew)
    {
        entry->second = quantile(boost::math::students_t(static_cast<double>(count - 1)), 0.975);
    }
    return entry->second;
}

std::optional<Estimate>
EstimateCombination(const Pairs& pairs, double firstWeight, double secondWeight)
{
    MeanEstimator estimator;
    for (const auto& [first, second] : pairs)
    {
        estimator.Add(firstWeight * first + secondWeight * second);
    }
    return estimator.Get();
}

} // namespace

void
MeanEstimator::Add(double value)
{
    // Welford's update, which gives equal values a variance of exactly 0.
    const double deviation = value - m_mean;
    m_mean += deviation / static_cast<double>(++m_count);
    m_squares += deviation * (value - m_mean);
}

std::optional<Estimate>
MeanEstimator::Get() const
{
    if (m_count < 2)
    {
        return m_count == 0 ? std::nullopt : std::optional(Estimate{m_mean, std::nullopt});
    }
    const auto count = static_cast<double>(m_count);
    return Estimate{m_mean, StudentFactor(m_count) * std::sqrt(m_squares / (count - 1) / count)};
}

std::optional<Estimate>
EstimateDifference(const Pairs& pairs)
{
    return EstimateCombination(pairs, 1, -1);
}

std::optional<Estimate>
EstimateGain(const Pairs& pairs)
{
    const double base = EstimateCombination(pairs, 0, 1).value_or(Estimate()).mean;
    if (base <= 0)
    {
        return std::nullopt;
    }
    const double gain = EstimateDifference(pairs)->mean / base;
    const std::optional<double> margin = EstimateCombination(pairs, 1, -(1 + gain))->margin;
    return Estimate{gain, margin ? std::optional(*margin / base) : std::nullopt};
}

} // namespace ns3::hdr::cli
