<?xml version="1.0" encoding="UTF-8"?>
<component type="desktop-application">
  <id>org.cachescope.CacheScope</id>
  <name>CacheScope</name>
  <summary>Exact cache analysis of memory, storage and web traces</summary>
  <metadata_license>CC0-1.0</metadata_license>
  <project_license>GPL-3.0-only</project_license>
  <description>
    <p>
      CacheScope reads a memory, storage or web trace and charts its reuse distances, miss-rate curves and working set
      while it loads. It compares cache policies at any capacity, finds the size that reaches a hit rate, and exports
      figures for reports.
    </p>
  </description>
  <launchable type="desktop-id">org.cachescope.CacheScope.desktop</launchable>
  <provides>
    <binary>cachescope</binary>
    <binary>cachescope-cli</binary>
    <mediatype>application/x-cachescope-analysis</mediatype>
    <mediatype>application/x-cachescope-recording</mediatype>
  </provides>
  <content_rating type="oars-1.1"/>
  <releases>
    <release version="1.0.0" date="2026-12-20"/>
  </releases>
</component>
