// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PICTURE_FOLDER_H
#define HDR_CLI_PICTURE_FOLDER_H

#include <filesystem>
#include <iosfwd>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

/// The folder `figures` while one report is written. A record there has the digest of each file
/// that hdr wrote, and a file that does not match it is a user's: it is never replaced or removed.
/// The folders of hdr 0.3 and earlier have no record, and there the names that the report needs
/// count as hdr's.
class PictureFolder
{
  public:
    /// Takes the output folder, whose lock the caller holds.
    PictureFolder(const std::filesystem::path& folder, std::ostream& err);

    /// `source` stands for all that a picture shows.
    void Save(const std::string& file, const std::string& text, const std::string& source = "");

    /// Whether the last report wrote this file.
    bool Had(const std::string& file) const
    {
        return m_earlier.count(file) > 0;
    }

    /// Keeps the files of a picture that cannot be drawn now. Gives its SVG if that was drawn from
    /// the same source.
    std::optional<std::string> KeepPicture(const std::string& name, const std::string& source);

    /// Removes hdr's files that were neither saved nor kept, and warns of those that may not match
    /// the report.
    void Finish();

  private:
    struct Written
    {
        std::string contents; ///< Both are digests.
        std::string source;
    };

    /// Nothing if the file is absent or a user's.
    std::optional<Written> Recognise(const std::string& file) const;

    std::filesystem::path m_folder;
    std::ostream& m_err;
    bool m_hasRecord;
    std::multimap<std::string, Written> m_earlier;
    std::map<std::string, Written> m_current;
    std::vector<std::string> m_edited;
    std::vector<std::string> m_outdated;
};

/// Removes the pictures that hdr is recorded to have written in an output folder.
void RemovePictures(const std::filesystem::path& folder, std::ostream& err);

} // namespace ns3::hdr::cli

#endif
