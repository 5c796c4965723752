<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-cachescope-analysis">
    <comment>CacheScope analysis</comment>
    <sub-class-of type="application/json"/>
    <icon name="org.cachescope.CacheScope"/>
    <glob pattern="*.cachescope"/>
    <magic priority="60">
      <match type="string" offset="0:32" value="&quot;cachescope-analysis&quot;"/>
    </magic>
  </mime-type>
  <mime-type type="application/x-cachescope-recording">
    <comment>CacheScope recording</comment>
    <icon name="org.cachescope.CacheScope"/>
    <glob pattern="*.csrec"/>
    <magic priority="60">
      <match type="string" offset="1" value="CSREC"/>
    </magic>
  </mime-type>
</mime-info>
