<?xml version="1.0" encoding="UTF-8"?>
<model version="7.0.0" name="Sample">
  <point name="P" positionX="0" positionY="0" type="PARK_POSITION"/>
  <point name="Q &amp; R" positionX="4000" positionY="0" type="HALT_POSITION"/>
  <point name="S" xPosition="4000" yPosition="-3000"/>
  <path name="bow" sourcePoint="P" destinationPoint="Q &amp; R" maxVelocity="500" maxReverseVelocity="0">
    <pathLayout connectionType="BEZIER"><controlPoint x="0" y="-100"/><controlPoint x="200" y="-100"/></pathLayout>
  </path>
  <path name="down" sourcePoint="Q &amp; R" destinationPoint="S" maxVelocity="1000" maxReverseVelocity="250"/>
  <path name="shut" sourcePoint="S" destinationPoint="P" maxVelocity="1000" locked="true"/>
  <vehicle name="V"/>
  <locationType name="Plug"><allowedOperation name="Recharge"/></locationType>
  <location name="&lt;Socket&gt;" type="Plug"><link point="S"/></location>
  <location name="Bench" type="Other"><link point="Q &amp; R"/></location>
  <block name="Stairs" type="SINGLE_VEHICLE_ONLY"><member name="down"/></block>
  <block name="Flow" type="SAME_DIRECTION_ONLY"><member name="bow"/></block>
  <visualLayout scaleX="20.0" scaleY="20.0"/>
</model>
