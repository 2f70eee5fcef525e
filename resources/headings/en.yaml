# English, and the headings of web shops and other planners. To add a language, put a file like
# this one beside it; docs/order-sheets.md says what each part means.
columns:
  lat: lat latitude cachedlat curbsidelat gpslat gpslatitude latwgs84 wgs84lat ylat latdeg ylatitude
    consolidatedlatitude y? ycoord? ycoordinate? north? latitudewgs84
  lon: lon lng longitude long cachedlng curbsidelng gpslon gpslng gpslong gpslongitude lonwgs84
    wgs84lon xlon xlong londeg xlongitude consolidatedlongitude x? xcoord? xcoordinate? east?
    longitudewgs84
  position: latlon latlng latlong lattlong latitudelongitude coordinates coords gpscoordinates
    pluscode openlocationcode gps? position? location? geolocation? coordinate? geometry? geom? wkt?
    geo? map? link? geopoint? point?
  position_xy: lonlat lnglat longlat longitudelatitude xy?
  street: address addresses fulladdress formattedaddress streetaddress addressline1 address1 address12
    addressline | street streetname street1 addrstreet addr addr1 line1 road? location?
  house_number: housenumber houseno housenr doornumber doorno streetnumber streetno buildingnumber
  street_2: addressline2 address2 street2 addr2 line2 detail addressline3 address3
  postcode: postcode postalcode zip zipcode zippostalcode zippostcode postal pincode pin?
  city: city town towncity citytown cityname posttown | suburb locality
  state: state stateprovince province statecode provincecode
  country: country countryregion countrycode
  notes: notes note comment comments remarks instructions deliveryinstructions deliverynotes
    taskdetails description addressdescription customernote ordernotes ordernote specialinstructions
    drivernotes driverinstructions messagefrombuyer
  id: "id orderid ordernumber orderno ordernr ordernum amazonorderid stopid jobid jobnumber jobno taskid
    deliveryid deliverynumber deliveryno | reference ref referencevisit orderref orderreference stopref jobref order | customerid
    customernumber customerno locationid pointid | shipmentid consignmentnumber trackingnumber invoicenumber
    invoiceno packageid parcelid nr no #"
  name: name customername recipientname fullname locationname stopname addressname addressalias alias name1 |
    companyname company businessname | customer client clientname recipient consignee | title label
    place stop contact contactname
  first_name: firstname givenname forename
  last_name: lastname surname familyname
  phone: phone telephone tel phonenumber phoneno mobile mobilenumber recipientphone addresstelephone
    extfieldphone contactphone contactnumber phone1
  windows: windows window timewindow timewindows deliverywindow timeslot slot deliveryslot timeframe appointmenttime tw
    deliverytime? time? hours? openinghours?
  window_start: windowstart windowfrom windowopen windowopens timewindowstart timewindowfrom twstart
    twfrom twopen localtimewindowstart earliest earliesttime earliestarrival timefrom fromtime
    starttime opentime readytime notbefore deliverfrom deliveryfrom completeafter after? open? opens?
    start? from? ready? begin? early? openingtime?
  window_end: windowend windowto windowclose windowcloses timewindowend timewindowto twend twto twclose
    localtimewindowend latest latesttime latestarrival timeto totime endtime closetime duetime notafter
    deliverby deliveryto completebefore before? close? closes? end? to? until? till? due? deadline?
    finish? late? closingtime? deliverydeadline? by?
  date: date deliverydate tripdate duedate dayscheduledforyymmdd scheduleddate deliveryday startdate?
    datefrom? fromdate? earliestdate?
  last_date: enddate? dateto? todate? latestdate?
  service_min: servicemin servicetime serviceduration duration timeatstop stoptime stopduration
    dwelltime dwell unloadtime unloadingtime visitduration takeover service? minutes?
  parking_min: parkingmin parkingtime checkintime parking?
  demand:kg: kg weight totalweight grossweight orderweight packageweight parcelweight weighttotal
    weightkg shippingweight
  demand:m3: m3 volume cbm totalvolume
  demand:parcels: parcels packages boxes? cartons? packagecount parcelcount numpackages
    numberofparcels numberofpackages crates? totes?
  demand:pallets: pallets
  demand:units: demand load quantitytoship quantityrefund quantity qty units pieces lineitemquantity
    quantitypurchased quantityordered itemquantity productquantity itemqty numberofitems items?
  collect:kg: returnweight
  collect:m3: returnvolume
  collect:units: collect? returns?
  item: lineitemname itemname productname producttitle itemtitle itemdescription
    productdescription product item article | lineitemsku productsku itemsku sku lineitems? items? products?
  packed_items: lineitem? lineitems?
  item_kg: itemweight unitweight productweight lineitemweight lineitemgrams weightperitem weightperunit
  weight_unit: weightunit weightunits weightuom unitofweight weightunitofmeasure
  unit: unit? units? uom? unitofmeasure? volumeunit? durationunit? timeunit? quantityunit?
  status: status orderstatus fulfillmentstatus fulfilmentstatus deliverystatus shippingstatus
    shipmentstatus lineitemfulfillmentstatus itemstatus jobstatus taskstatus orderstate
  payment: financialstatus paymentstatus
  cancelled: cancelledat canceledat cancelled canceled iscancelled iscanceled datecancelled
    cancellationdate isbuyerrequestedcancellation
  done: fulfilledat dateshipped shippeddate shippedat shippedondate dateposted datedispatched
    deliveredat datedelivered delivered isdelivered completeddate datecompleted completedat
  ships: lineitemrequiresshipping requiresshipping
  kind: ordertype? tasktype? stoptype? jobtype? type? kind? action? activity? locationtype? nodetype?
  group: group groupid tour tourid job shipment pair pairid
  pickup: pickupid pickedupat pickup
  is_depot: isdepot depot? iswarehouse
  depot: depot depotid waitsatdepot fromdepot
  ready: readyat goodsready readyatdepot releasetime ready? readyfrom? availablefrom?
  first_last: firstorlast firstlast position? sequence? stoporder?
  together: together samevan samevehicle
  max_ride_min: maxridemin maxride maxridetime longestride maxtimeinvehicle
  split: maybesplit splittable allowsplit split?
  skills: skills skill needs requires requirements requiredskills vehiclefeatures
  priority: priority prio
  skip_cost: skipcost costofskipping
  method: shippingmethod shippingmethodtitle deliverymethod shippingmethodname fulfillmenttype
    fulfilmenttype fulfillmentmethod fulfilmentmethod
  is_pickup: ispickup iscollection
  zone: zone deliveryzone routezone zonename zoneid zonecode cage cagenumber cageno territory
    deliveryarea | sector
  usual_driver: driver usualdriver regulardriver preferreddriver drivername assigneddriver
    assignedtodriver | usualvan
  account: account accountname billingaccount customeraccount clientaccount billedto | accountno
    accountnumber accountcode accountid
  price: deliveryprice deliveryfee deliverycharge jobprice revenue freightcharge price? fee? charge?
  cash: cashondelivery cashtocollect codamount codvalue amounttocollect collectondelivery
    collectcash cash? cod?
sides:
  delivery: shipping ship shipto delivery deliver deliverto dropoff drop destination dest dst recipient
    receiver recv rcpt consignee unloading postto sendto
  billing: billing bill billto invoice invoiceto buyer payment
  pickup: pickup collection collect loading
  sender: sender send shipper consignor origin source src shipfrom store restaurant merchant
  from: from start
  to: to end
  neutral: address location customer cust client geo stop site order contact coordinates position
cells:
  collecting: p pickup collect collection
  delivering: d t delivery deliver dropoff drop task
  stop: customer client stop
  depot: depot warehouse
  open: open new pending processing unfulfilled unshipped partial partiallyfulfilled partiallyshipped
    paid authorized partiallypaid partiallyrefunded confirmed ready scheduled planned assigned
    unassigned todo active packed created accepted notdelivered undelivered awaitingshipment ok
    inprogress intransit outfordelivery booked placed received preparing readytoship
  cancelled: cancelled canceled cancel refunded
  failed: failed voided void deleted trash rejected restocked checkoutdraft expired returned
  done: delivered completed complete fulfilled shipped done
  "yes": "yes y true 1 x"
  "no": "no n false 0"
  first: first
  last: last
  low: l low economy
  medium: m medium normal standard regular
  high: h high express priority rush important
  critical: c critical urgent
  not_of_orders: max maximum min minimum vehicle truck van driver capacity limit tare avg average
    actual predicted shift depot warehouse
  total: total totals subtotal grandtotal sum count
  self_service: localpickup pickupinstore instorepickup storepickup clickandcollect clickcollect
  nobody: unassigned notassigned any anyone nobody tbd tba
  day_end: eod endofday endoftheday cob eob closeofbusiness endofbusiness today sameday flexible
    nodeadline nolimit
  soon: asap assoonaspossible
  morning: am morning mornings
  afternoon: pm afternoon afternoons
  bookkeeping: created updated modified paid placed ordered purchase import export sync timestamp
    verified confirmed collected
  held: onhold hold postponed rescheduled donotdeliver donotship
  affix: requested preferred desired required optional text fromcustomer frombuyer fordriver
    forcourier
  bare_name: name title label
