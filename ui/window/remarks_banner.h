#pragma once

#include "ui/common/banner.h"
#include "ui/state/document.h"

namespace cachescope {

/// What is wrong with or worth knowing about the open traces. Once dismissed, it returns only with something new.
class RemarksBanner : public Banner
{
public:
    explicit RemarksBanner(Document& document);

private:
    void refresh();

    Document& m_document;
    QString m_posted;
};

} // namespace cachescope
