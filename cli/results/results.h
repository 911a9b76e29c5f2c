// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_RESULTS_H
#define HDR_CLI_RESULTS_H

#include "manifest.h"
#include "summary.h"

namespace ns3::hdr::cli
{

/// The finished runs of a sweep or a comparison, in the order of its grid. It keeps a few numbers
/// for each run in memory, and reads the rest from the folder on demand.
class Results
{
  public:
    /// The manifest must outlive this.
    Results(const std::filesystem::path& folder, const Manifest& manifest);

    const Grid& GetGrid() const
    {
        return m_manifest.grid;
    }

    /// The relays are most of a run's text, and are parsed only on demand.
    std::optional<RunFigures> Read(size_t run, bool withRelays = false) const;

    /// The runs without a result, in order.
    const std::vector<size_t>& GetMissingRuns() const
    {
        return m_missing;
    }

    const DoubtCounts& GetDoubts() const
    {
        return m_doubts;
    }

    /// Whether in some run the worst hour is far below the mean.
    bool HasDips() const
    {
        return m_hasDips;
    }

    /// Whether some run has a limit.
    bool HasLimit() const
    {
        return m_hasLimit;
    }

    /// Whether some run has a delivery ratio.
    bool HasDemand() const
    {
        return m_hasDemand;
    }

    /// The runs' notes, by their kind and protocol.
    const DoubtCounts& GetNotes() const
    {
        return m_notes;
    }

    /// One that every run has.
    const CeilingNames& GetCeiling() const
    {
        return *m_ceiling;
    }

    /// The same as in Summarize, without reading the folder.
    bool IsInDoubt(size_t point) const;

    /// Whether it has a finished run with fixed paths.
    bool HasPaths(size_t point) const;

    /// Why a missing run failed, or nothing if it has not been made.
    std::optional<std::string> FindFailure(size_t run) const;

    /// Of at most so many of its first replications.
    Summary Summarize(size_t point, uint64_t most = MOST_RUNS) const;

    /// The same as in Summarize, without reading the folder, for a figure that a Contrast has.
    std::optional<Estimate> EstimateFigure(size_t point, const std::string& key) const;

    Contrast Subtract(size_t point, size_t otherPoint) const;

    /// Over the settings at which every strategy has a share of the limit and none is in doubt. The
    /// grid must vary the strategy.
    Ranking Rank() const;

    bool IsSideBySide() const
    {
        return m_manifest.IsSideBySide();
    }

    /// The protocols or strategies at the first point's values of the other keys, or else the
    /// values of the only key.
    Comparison Compare() const;

  private:
    /// What is kept of a run.
    struct Outline
    {
        std::vector<std::optional<double>>
            paired;                         ///< By PAIRED_FIGURES, and empty for a missing run.
        std::optional<double> shareOfLimit; ///< Of the sources that deliver something.
        std::optional<size_t> pathsHash;
        bool inDoubt = false;
        double unserved = 0; ///< The other sources.
        bool hasPaths = false;

        std::optional<double> Get(size_t figure) const
        {
            return figure < paired.size() ? paired[figure] : std::nullopt;
        }
    };

    std::optional<size_t> HashPaths(size_t run, const RunFigures& figures) const;

    const Manifest& m_manifest;
    RunLog m_log;
    std::vector<size_t> m_missing;
    std::vector<Outline> m_outlines;
    DoubtCounts m_doubts;
    bool m_hasDips = false;
    bool m_hasLimit = false;
    bool m_hasDemand = false;
    DoubtCounts m_notes;
    const CeilingNames* m_ceiling = &ChooseCeiling({}); ///< The limit, until a run is read.
};

} // namespace ns3::hdr::cli

#endif
