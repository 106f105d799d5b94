<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE node PUBLIC "-//freedesktop//DTD D-BUS Object Introspection 1.0//EN"
  "http://www.freedesktop.org/standards/dbus/1.0/introspect.dtd">
<!-- SPDX-License-Identifier: MIT -->
<!--
  The reference for the name org.pubscan.Pubscan1 on the system bus. The API only grows: ignore
  members, fields and words that you do not know.

  Root and the group pubscan may use it. Anyone else gets no signal, and for each call the error
  org.freedesktop.DBus.Error.AccessDenied.

  An event is an a{sv} with the fields of `pubscan decode` as JSON. seq is t, other numbers are x,
  warnings is as, candidates and alternatives are aa{sv}, extra is a{sv}, and the rest is s.

  A proxy that keeps properties, as GLib's does, keeps the first value of one with no change signal.
  Read those with org.freedesktop.DBus.Properties.Get.
-->
<node>
  <!--
    org.pubscan.Manager1:
    On /org/pubscan/Pubscan1, beside org.freedesktop.DBus.ObjectManager, which lists the scanners
    and tells of plugging and unplugging.
  -->
  <interface name="org.pubscan.Manager1">
    <!--
      Decode:
      What a typed code means, by the daemon's title list. A wrong code is an event of kind
      "invalid", not an error.
      @options: any of on (YYYY-MM-DD, default today), profile, periodicity, weekday (1 to 7
        or a name) and local_codes. A wrong one gives org.freedesktop.DBus.Error.InvalidArgs.
    -->
    <method name="Decode">
      <arg name="code" type="s" direction="in"/>
      <arg name="options" type="a{sv}" direction="in"/>
      <arg name="event" type="a{sv}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.In1" value="QVariantMap"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QVariantMap"/>
    </method>
    <!--
      GetScans:
      The backlog's scans after @after_seq, oldest first; 0 asks for all. If the backlog does not
      reach back that far, the first event has the warning "missed-scans". A reply is cut at some
      16 MiB, so call again until one is empty. Scans made under a claim are given only to a caller
      of the same user who holds that scanner's claim now. Scans with a purpose are left out.
    -->
    <method name="GetScans">
      <arg name="after_seq" type="t" direction="in"/>
      <arg name="events" type="aa{sv}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QList&lt;QVariantMap&gt;"/>
    </method>
    <!--
      GetScansFor:
      As GetScans, but only the scans that were made under a ClaimFor with this @purpose, by the
      caller's user. The caller needs no claim now.
    -->
    <method name="GetScansFor">
      <arg name="purpose" type="s" direction="in"/>
      <arg name="after_seq" type="t" direction="in"/>
      <arg name="events" type="aa{sv}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QList&lt;QVariantMap&gt;"/>
    </method>
    <!--
      GetScansWith:
      As GetScansFor, and also the scans that were made under no claim at all.
    -->
    <method name="GetScansWith">
      <arg name="purpose" type="s" direction="in"/>
      <arg name="after_seq" type="t" direction="in"/>
      <arg name="events" type="aa{sv}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QList&lt;QVariantMap&gt;"/>
    </method>
    <!--
      GetAllScans:
      As GetScans, for a log. It has each publication, under anyone's claim too, and other goods
      that were scanned under none. It never has text, an invalid code, or an in-store number.
      No signal tells of a claimed scan, so call it when LastSeq has moved.
      Errors: org.freedesktop.DBus.Error.AccessDenied for all but root and the daemon's user;
      org.pubscan.Error.BadFile while a fault in the settings leaves it unclear what a card is.
    -->
    <method name="GetAllScans">
      <arg name="after_seq" type="t" direction="in"/>
      <arg name="events" type="aa{sv}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QList&lt;QVariantMap&gt;"/>
    </method>
    <!--
      GetSightings:
      @sightings: For each day and barcode: the day as YYYY-MM-DD, the GTIN, the add-on, and how
        many times it was scanned.
      What the daemon infers periodicities from, less what was scanned under a claim. It has only
      periodicals.
    -->
    <method name="GetSightings">
      <arg name="sightings" type="a(sssu)" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QDBusArgument"/>
    </method>
    <!--
      GetAllSightings:
      The same with the claimed scans, but for a returns desk's. It is for root and the daemon's user.
      Errors: org.freedesktop.DBus.Error.AccessDenied.
    -->
    <method name="GetAllSightings">
      <arg name="sightings" type="a(sssu)" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QDBusArgument"/>
    </method>
    <!--
      GetLists:
      @settings: titles, deliveries and ranges, as full paths, if they are loaded; and encoding,
        columns, dates, sheet, profile and local_codes, which are empty if not set. suppliers and
        titles_flag are for our own programs, and may change.
      What the daemon decodes by, for a client that loads the same lists or checks them.

      Each loaded list also has NAME_count, NAME_hash, and NAME_loaded as YYYY-MM-DDThh:mm:ssZ.
      titles_paths has a line for each path that was given, of which titles is the last. The files
      are titles_1, titles_2 and so on, each with a _count and a _hash.

      settings is their path, with settings_hash and settings_loaded. settings_state is "current";
      "former" if the files had a fault when they were last read; or "partial" if there were no
      former ones then. settings_fault and lists_fault say what that reading failed by, or are empty.
    -->
    <method name="GetLists">
      <arg name="settings" type="a{ss}" direction="out"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QMap&lt;QString,QString&gt;"/>
    </method>
    <!--
      Reload:
      Reads the settings, the lists and the ISBN ranges again, and answers once they are in force.
      Scans go by the former lists until then. A file that cannot be used
      gives org.pubscan.Error.BadFile with its name and the cause, and what it held before stays. So
      does a title list that has become empty. An unknown setting or a bad row is only logged.
    -->
    <method name="Reload"/>
    <!-- Version: The daemon's, for people. -->
    <property name="Version" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!--
      BacklogId:
      32 hexadecimal digits, which change when the backlog starts anew, as at a boot. A scan's
      cursor is this, a hyphen and its seq. A seq from another backlog says nothing about this one.
    -->
    <property name="BacklogId" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- FirstSeq: The oldest seq that GetScans can give. No change signal. -->
    <property name="FirstSeq" type="t" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!-- LastSeq: The next scan gets this plus one. No change signal. -->
    <property name="LastSeq" type="t" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>

  <!--
    org.pubscan.Scanner1:
    One object under /org/pubscan/Pubscan1/scanners for each scanner that is plugged in. A call to
    one that is not gives org.pubscan.Error.Absent, but for its holder's Release, Leave and Linger.
  -->
  <interface name="org.pubscan.Scanner1">
    <!--
      Scanned:
      One scan. seq counts up across all scanners, and goes on rising after a restart. After a
      crash the newest scans may come again, with the same seq.
    -->
    <signal name="Scanned">
      <arg name="event" type="a{sv}"/>
      <annotation name="org.qtproject.QtDBus.QtTypeName.Out0" value="QVariantMap"/>
    </signal>
    <!--
      Claim:
      Stops the scanner's typing, opens it if it is a serial port, and sends its scans to the
      caller alone. The claim lasts until Release or the end of the caller's connection, through
      replugging and restarts of the daemon. Claiming again does no harm.
      Errors: org.pubscan.Error.Busy if another client has the claim or another program the port;
      org.pubscan.Error.Device if it cannot be read.
    -->
    <method name="Claim"/>
    <!--
      ClaimFor:
      As Claim, and each scan under it has the field purpose. GetScansFor gives those scans again.
      @purpose: 1 to 47 of A-Z a-z 0-9 . _ -
    -->
    <method name="ClaimFor">
      <arg name="purpose" type="s" direction="in"/>
    </method>
    <!--
      ClaimIfFree:
      For a client that waits its turn: as ClaimFor, or with "" as Claim, but a scanner that is
      reserved gives org.pubscan.Error.Busy too.
    -->
    <method name="ClaimIfFree">
      <arg name="purpose" type="s" direction="in"/>
    </method>
    <!--
      Linger:
      If the caller leaves the bus without Release, that counts as Leave with these @seconds.
      Another client that takes the claim over has to ask for this again.
      Errors: org.pubscan.Error.NotClaimed.
    -->
    <method name="Linger">
      <arg name="seconds" type="u" direction="in"/>
    </method>
    <!--
      Leave:
      Ends the caller's claim in @seconds, up to 60. One with a purpose is kept until then, and the
      same user can take it over for that purpose. One with none ends now, and the scanner is reserved
      until then: its scans are everyone's, but ClaimIfFree does not get it.
      Errors: org.pubscan.Error.NotClaimed.
    -->
    <method name="Leave">
      <arg name="seconds" type="u" direction="in"/>
    </method>
    <!-- Release: Ends the caller's claim, or gives org.pubscan.Error.NotClaimed. -->
    <method name="Release"/>
    <!--
      Beep:
      @kind: "good" or "error".
      Errors: org.pubscan.Error.NotSupported, as for all but HID POS scanners;
      org.pubscan.Error.Busy under another's claim; org.pubscan.Error.Device.
    -->
    <method name="Beep">
      <arg name="kind" type="s" direction="in"/>
    </method>
    <!-- Id: Stays the same when it is plugged in again; the `scanner` of its events. -->
    <property name="Id" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Name: What the device calls itself. -->
    <property name="Name" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Node: Its device node. -->
    <property name="Node" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Transport: "keyboard", "hidpos" or "serial". -->
    <property name="Transport" type="s" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="const"/>
    </property>
    <!-- Backend: "kernel" or "userspace"; for a scanner that is not open, what it would be. -->
    <property name="Backend" type="s" access="read"/>
    <!--
      State:
      "reading"; "unclaimed", a serial port that waits for a claim; "busy", a port that another
      program has open; "grabbed", a keyboard that another program has grabbed; "denied", a node
      that the daemon may not open; or "failed". Another program's grab comes and goes without a
      change signal.
    -->
    <property name="State" type="s" access="read"/>
    <!-- CanBeep: Whether it has a beep that Beep can sound. -->
    <property name="CanBeep" type="b" access="read"/>
    <!--
      Enabled:
      While false, the scanner does not type, its scans are counted and dropped, and a HID POS
      scanner is told not to read. Under a claim only the claimant may set it. It turns true when
      a claim's holder goes and when the daemon restarts.
    -->
    <property name="Enabled" type="b" access="readwrite"/>
    <property name="Claimed" type="b" access="read"/>
    <!-- AddonWaitMs: the setting addon_wait_ms that is in force. No change signal. -->
    <property name="AddonWaitMs" type="t" access="read">
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
    <!--
      Counters:
      Kept over replugging, while the daemon runs. No change signal.
      scans: whole scans. lost: those of them that found the queue full.
      oversize, fragments, line_errors: frames dropped as over 8,192 bytes, cut short or garbled.
      disabled: scans dropped while Enabled was false. not_retyped: scans that could not be typed.
      serials: scans of periodicals. no_addon, unlisted: those of them without an add-on, or not
      in the title list. addons_glued, addons_apart: add-ons that came in one piece with their
      code, and those that came in a later transmission. addons_late: those that came too late to be
      joined, and were published as text.
    -->
    <property name="Counters" type="a{st}" access="read">
      <annotation name="org.qtproject.QtDBus.QtTypeName" value="QMap&lt;QString,qulonglong&gt;"/>
      <annotation name="org.freedesktop.DBus.Property.EmitsChangedSignal" value="false"/>
    </property>
  </interface>
</node>
