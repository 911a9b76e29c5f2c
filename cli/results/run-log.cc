// SPDX-License-Identifier: GPL-2.0-only
#include "run-log.h"

#include "cli/support/files.h"
#include "manifest.h"

#include <algorithm>
#include <boost/crc.hpp>
#include <fstream>
#include <sstream>
#include <tuple>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr const char* EXTENSION = ".runs";
constexpr size_t CHECKSUM_LENGTH = 9; ///< With the space after it.

std::string
Checksum(std::string_view text)
{
    boost::crc_32_type crc;
    crc.process_bytes(text.data(), text.size());
    std::array<char, CHECKSUM_LENGTH + 1> digits{};
    std::snprintf(digits.data(), digits.size(), "%08x ", static_cast<unsigned>(crc.checksum()));
    return digits.data();
}

bool
IsIntact(std::string_view line)
{
    return line.size() > CHECKSUM_LENGTH &&
           line.substr(0, CHECKSUM_LENGTH) == Checksum(line.substr(CHECKSUM_LENGTH));
}

std::vector<fs::path>
ListLogs(const fs::path& folder)
{
    std::vector<fs::path> files;
    if (fs::exists(folder / RUNS_FOLDER))
    {
        for (const fs::directory_entry& entry : fs::directory_iterator(folder / RUNS_FOLDER))
        {
            if (entry.path().extension() == EXTENSION)
            {
                files.push_back(entry.path());
            }
        }
    }
    std::sort(files.begin(), files.end());
    return files;
}

} // namespace

RunLogWriter::RunLogWriter(const fs::path& folder)
    : m_file(folder / RUNS_FOLDER / (MakeUniqueName() + EXTENSION))
{
    MakeFolder(m_file.parent_path());
}

void
RunLogWriter::Append(const RunKey& key, const RunOutcome& outcome) const
{
    const std::string record = DigestToString(key.first) + " " + std::to_string(key.second) +
                               (outcome.succeeded ? " ok " : " failed ") + outcome.text;
    AppendToFile(m_file, Checksum(record) + record + '\n');
}

RunLog::RunLog(const fs::path& folder)
    : m_files(ListLogs(folder))
{
    for (uint32_t file = 0; file < m_files.size(); ++file)
    {
        std::ifstream stream(m_files[file], std::ios::binary);
        int64_t offset = 0;
        for (std::string line; std::getline(stream, line);
             offset += static_cast<int64_t>(line.size()) + 1)
        {
            std::istringstream words(line);
            std::string checksum;
            std::string point;
            uint64_t runNumber = 0;
            std::string status;
            if (IsIntact(line) && words >> checksum >> point >> runNumber >> status)
            {
                m_entries.push_back({{ParseDigest(point), runNumber},
                                     status != "ok",
                                     file,
                                     offset + words.tellg() + 1});
            }
        }
        if (!stream.eof())
        {
            throw std::runtime_error("cannot read " + m_files[file].string());
        }
    }
    std::sort(m_entries.begin(), m_entries.end(), [](const Entry& a, const Entry& b) {
        return std::tie(a.key, a.failed, a.file, a.offset) <
               std::tie(b.key, b.failed, b.file, b.offset);
    });
}

bool
RunLog::HasSucceeded(const RunKey& key) const
{
    const Entry* entry = Find(key);
    return entry && !entry->failed;
}

std::optional<RunOutcome>
RunLog::Read(const RunKey& key) const
{
    const Entry* entry = Find(key);
    if (!entry)
    {
        return std::nullopt;
    }
    RunOutcome outcome{!entry->failed, ""};
    std::ifstream stream(m_files[entry->file], std::ios::binary);
    if (!std::getline(stream.seekg(entry->offset), outcome.text))
    {
        throw std::runtime_error("cannot read " + m_files[entry->file].string());
    }
    return outcome;
}

const RunLog::Entry*
RunLog::Find(const RunKey& key) const
{
    const auto found = std::partition_point(m_entries.begin(),
                                            m_entries.end(),
                                            [&](const Entry& entry) { return entry.key < key; });
    return found != m_entries.end() && found->key == key ? &*found : nullptr;
}

void
RemoveRunLogs(const fs::path& folder)
{
    for (const fs::path& file : ListLogs(folder))
    {
        fs::remove(file);
    }
}

} // namespace ns3::hdr::cli
