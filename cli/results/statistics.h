// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_STATISTICS_H
#define HDR_CLI_STATISTICS_H

#include "summary.h"

namespace ns3::hdr::cli
{

/// The mean of a stream of values, in constant memory.
class MeanEstimator
{
  public:
    void Add(double value);

    size_t GetCount() const
    {
        return m_count;
    }

    /// Nothing before the first value.
    std::optional<Estimate> Get() const;

  private:
    size_t m_count = 0;
    double m_mean = 0;
    double m_squares = 0; ///< Of the deviations from the mean.
};

using Pairs = std::vector<std::pair<double, double>>;

/// The mean of first minus second.
std::optional<Estimate> EstimateDifference(const Pairs& pairs);

/// The mean of the first over the mean of the second, less 1, with an interval by the delta method.
/// Nothing unless the mean of the second is positive.
std::optional<Estimate> EstimateGain(const Pairs& pairs);

} // namespace ns3::hdr::cli

#endif
