<?xml version="1.0"?>
<OpenGeoSysGLI>
  <name>column</name>
  <points>
    <point id="0" x="0" y="0" z="0" name="bottom"/>
    <point id="1" x="HEIGHT" y="0" z="0" name="top"/>
  </points>
</OpenGeoSysGLI>
