// SPDX-License-Identifier: GPL-2.0-only
#include "picture-folder.h"

#include "cli/results/manifest.h"
#include "cli/support/files.h"
#include "cli/support/text.h"

#include <sstream>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

/// Each line has a file's name, and the digests of its contents and of its source.
constexpr const char* RECORD_FILE = ".hdr-files";

std::string
Summarise(const std::string& text)
{
    return DigestToString(DigestText(text));
}

} // namespace

PictureFolder::PictureFolder(const fs::path& folder, std::ostream& err)
    : m_folder(folder / PICTURES_FOLDER),
      m_err(err),
      m_hasRecord(fs::exists(m_folder / RECORD_FILE))
{
    MakeFolder(m_folder);
    RemovePartialFiles(m_folder);
    std::istringstream lines(m_hasRecord ? ReadFile(m_folder / RECORD_FILE) : "");
    for (std::string line; std::getline(lines, line);)
    {
        std::string file;
        Written written;
        if (std::istringstream(line) >> file >> written.contents >> written.source &&
            !io::Contains(file, "/"))
        {
            m_earlier.emplace(file, written);
        }
    }
}

std::optional<PictureFolder::Written>
PictureFolder::Recognise(const std::string& file) const
{
    if (!fs::is_regular_file(m_folder / file))
    {
        return std::nullopt;
    }
    const std::string contents = Summarise(ReadFile(m_folder / file));
    std::optional<Written> found;
    for (auto [entry, end] = m_earlier.equal_range(file); entry != end; ++entry)
    {
        found = entry->second.contents == contents ? entry->second : found;
    }
    return m_hasRecord ? found : Written{contents, "unknown"};
}

void
PictureFolder::Save(const std::string& file, const std::string& text, const std::string& source)
{
    const fs::path path = m_folder / file;
    if (fs::exists(path) && !Recognise(file) && ReadFile(path) != text)
    {
        m_edited.push_back(file);
        return;
    }
    const Written& written = m_current[file] = {Summarise(text), Summarise(source)};
    if (m_hasRecord) // First, so that an interruption makes no file look like a user's.
    {
        AppendToFile(m_folder / RECORD_FILE,
                     '\n' + Join({file, written.contents, written.source}, " "));
    }
    WriteFile(path, text);
}

std::optional<std::string>
PictureFolder::KeepPicture(const std::string& name, const std::string& source)
{
    for (const std::string& file : {name + ".dot", name + ".svg", name + ".pdf", name + "-pdf.gp"})
    {
        if (const std::optional<Written> written = Recognise(file))
        {
            m_current[file] = *written;
        }
    }
    const auto svg = m_current.find(name + ".svg");
    if (svg == m_current.end())
    {
        return std::nullopt;
    }
    if (svg->second.source != Summarise(source))
    {
        m_outdated.push_back(svg->first);
        return std::nullopt;
    }
    return ReadFile(m_folder / svg->first);
}

void
PictureFolder::Finish()
{
    for (const auto& [file, written] : m_earlier)
    {
        if (m_current.count(file) == 0 && Recognise(file))
        {
            fs::remove(m_folder / file);
        }
    }
    std::string record;
    for (const auto& [file, written] : m_current)
    {
        record += Join({file, written.contents, written.source}, " ") + '\n';
    }
    WriteFile(m_folder / RECORD_FILE, record);

    std::vector<std::string> unrecorded;
    for (const fs::directory_entry& entry : fs::directory_iterator(m_folder))
    {
        const std::string file = entry.path().filename().string();
        if (!m_hasRecord && file != RECORD_FILE && m_current.count(file) == 0)
        {
            unrecorded.push_back(file);
        }
    }
    std::sort(unrecorded.begin(), unrecorded.end());
    for (const auto& [files, why] :
         {std::pair(m_edited, "hdr did not write them, so remove them to get its own"),
          {m_outdated, "they cannot be drawn again now"},
          {unrecorded, "it is not recorded who wrote them"}})
    {
        if (!files.empty())
        {
            Warn(m_err,
                 "some files in " + m_folder.string() +
                     " are kept, and may not match the report (" + io::ListFirst(files) +
                     "): " + why);
        }
    }
}

void
RemovePictures(const fs::path& folder, std::ostream& err)
{
    if (fs::exists(folder / PICTURES_FOLDER / RECORD_FILE))
    {
        PictureFolder(folder, err).Finish();
    }
}

} // namespace ns3::hdr::cli
