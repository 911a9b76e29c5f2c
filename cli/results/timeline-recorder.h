// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TIMELINE_RECORDER_H
#define HDR_CLI_TIMELINE_RECORDER_H

#include "timeline.h"

#include "ns3/hdr-experiment.h"

namespace ns3::hdr::cli
{

/// The relays of Sample::levelsJ: those on paths, or all if the protocol has no paths.
std::vector<NodeIndex> ListSampledRelays(const Experiment& experiment);

/// Thins a run's samples and switches into a Timeline as they come, in bounded memory.
class TimelineRecorder
{
  public:
    explicit TimelineRecorder(const Experiment& experiment);

    void AddSample(const Sample& sample);
    void AddSwitch(double timeS, size_t source, uint8_t path);
    Timeline Finish() const;

  private:
    /// The mean and the range of a quantity in each of some spans of time.
    class Spans
    {
      public:
        /// Call it in order of time.
        void Add(size_t span, double timeS, double value, double weight = 1);

        const std::vector<Reading>& GetReadings() const
        {
            return m_readings;
        }

      private:
        std::vector<Reading> m_readings;
        size_t m_span = 0;   ///< Of the last reading.
        double m_weight = 0; ///< Of the values in it.
    };

    /// Cuts a run into stretches of a few switches each, and keeps the one that shows them best.
    class CloseUps
    {
      public:
        void AddSample(double timeS, const std::array<double, 2>& levelsJ);
        void AddSwitch(double timeS, int path);

        const LevelHistory& GetBest() const
        {
            return m_best;
        }

      private:
        LevelHistory m_current;
        size_t m_samples = 0; ///< Of the current stretch, of which one in m_stride is kept.
        size_t m_stride = 1;
        LevelHistory m_best;
        double m_bestPenalty = FOREVER;
    };

    struct Watched
    {
        size_t source = 0;
        /// For each path, the places in Sample::levelsJ of the relays that may be its critical
        /// node.
        std::array<std::vector<size_t>, 2> candidates;
        SourceTimeline timeline;
        std::array<Spans, 2> levels;
        Spans throughput;
        CloseUps closeUps;
    };

    /// `packets` arrived evenly since the last sample.
    void AddHours(const Sample& sample, double packets);
    void AddLevels(const Sample& sample, size_t span);

    double m_durationS;
    double m_warmupS;
    bool m_hasPaths;
    std::vector<size_t> m_counted; ///< The sources that are not direct.
    std::vector<Watched> m_watched;
    Spans m_throughput;
    Spans m_hourly;
    Spans m_lowest;
    Spans m_mean;
    double m_hourEndS;        ///< The hours are laid out so that one ends with the warm-up.
    double m_hourPackets = 0; ///< Of the present hour so far.
    double m_lastTimeS = 0;
    std::vector<uint64_t> m_lastDelivered;
};

} // namespace ns3::hdr::cli

#endif
