// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PAGE_H
#define HDR_CLI_PAGE_H

#include "cli/results/distribution.h"
#include "cli/results/manifest.h"
#include "cli/support/text-table.h"
#include "picture-folder.h"
#include "plot.h"

#include <functional>
#include <iosfwd>
#include <set>

namespace ns3::hdr::cli
{

constexpr const char* PERIODS_NOTE = "Rates, switches and delays cover the time after the warm-up. "
                                     "Counts of packets, energy and time off cover the whole run.";

/// What one map of the network shows.
struct TrafficMap
{
    DistributionRow sources; ///< Delivery ratios, or throughputs. Its label may be empty.
    std::vector<LinkFigures> links;
};

/// Builds a folder's report.html, which holds its pictures within it, and the folder `figures`,
/// which has each as an SVG beside its data. All text is taken as plain text. A picture that cannot
/// be drawn becomes a note on the page and a warning.
class Page
{
  public:
    /// The manifest must outlive this. A plot gets a PDF with `pdf`, or if it has one already.
    Page(const std::filesystem::path& folder,
         const Manifest& manifest,
         std::ostream& err,
         bool pdf);

    /// The sentences that the page opens with.
    void AddAnswer(const std::vector<std::string>& sentences);
    void AddHeading(const std::string& text);
    void AddParagraph(const std::string& text);
    void AddWarning(const std::string& text);
    void AddTable(const TextTable& table);

    /// A table that stays folded away until the reader opens it.
    void AddFoldedTable(const std::string& title, const TextTable& table);

    /// `kind` begins the names of the plot's files. A plot with no points is left out.
    void AddPlot(const std::string& kind, const Plot& plot, const std::string& caption);

    /// A section with a drawing and a table of each of the manifest's plans that has paths.
    void AddNetwork();

    /// Whether the network is worth a map, even where a drawing of its paths is at hand.
    bool NeedsMaps() const;

    /// Maps of the manifest's network, on one scale. `which` says what runs they are of.
    void AddMaps(const std::vector<TrafficMap>& maps, const std::string& which = "");

    /// The values of each row from the least up, in the colour of the same place.
    void AddRanks(const std::vector<DistributionRow>& rows,
                  const std::vector<const char*>& colours);

    /// Adds the scenario and the versions, and writes the page.
    void Finish();

  private:
    std::string NamePicture(const std::string& kind);
    /// `source` stands for all that the picture shows.
    void AddPicture(const std::string& name,
                    const std::string& source,
                    const std::string& caption,
                    const std::function<std::string()>& draw);

    std::filesystem::path m_folder;
    const Manifest& m_manifest;
    std::ostream& m_err;
    bool m_pdf;
    PictureFolder m_pictures;
    std::string m_body;
    std::map<std::string, size_t> m_pictureCounts; ///< By kind.
    std::set<std::string> m_warnings;
};

} // namespace ns3::hdr::cli

#endif
