"""The headings that LMSs, registrars and instructors give a roster's columns, in many languages.

Case, accents, spaces and punctuation do not count, so a heading is written here as one word.
"""

HEADINGS = {
    "student_id": """
        studentid sisuserid sisid studentsisid studentnumber studentno studentnum studentidnumber
        idnumber orgdefinedid universityid campusid emplid matriculationnumber matricno
        registrationnumber rollnumber rollno sid matrikelnummer matrikelnr idnummer
        numerodidentification numeroetudiant numerodetudiant numerodeid numerodeidentificacao
        studentnummer matricula matricola codiceidentificativo
        studentidno studentnr studentcode studentref studentreference stuid studid idno bannerid
        spridenid cwid uin puid ufid universitynumber sprcode scjcode stucode regno regnumber
        registrationno registerno registernumber enrolmentno enrollmentno enrolmentnumber
        enrollmentnumber admissionno admissionnumber matricnumber matriculationno matric usn prn
        hallticketno indexno indexnumber candidatenumber
        matrnr matnr mtknr matrikel leginummer leginr nétudiant noétudiant numétudiant
        codeétudiant matricule codepermanent numérodedossier nia niu nip carné carnet legajo
        númerodecuenta númerodematrícula númerodecontrol códigodeestudiante códigoalumno
        códigodealumno númerodealuno nºaluno nºdealuno númeromecanográfico nºusp ra
        studentennummer studienummer studienr opiskelijanumero tunnistenumero
        numerid nralbumu numeralbumu nrindeksu numerindeksu indeks učo osobníčíslo neptunkód
        numărmatricol jmbag vpisnaštevilka öğrencino öğrencinumarası αριθμόςμητρώου αεμ αμ
        номерзачётнойкнижки зачётнаякнижка номерстуденческогобилета индивидуальныйномер
        факултетенномер 学号 學號 学籍番号 学生番号 学生証番号 idナンバ idナンバー 학번
        mssv masv mãsinhviên mãsốsinhviên nim npm nrp nomatrik รหัสนักศึกษา รหัสนิสิต
        الرقمالجامعي رقمالطالب شمارهدانشجویی מספרסטודנט
        id userid personnummer dni rut código número kimliknumarası מספרזהות תז
    """,
    "email": """
        email emailaddress studentemail emailid mail primaryemail campusemail universityemail
        emailadresse emailadres adressedecourriel adresseemail courriel direcciondecorreo
        correoelectronico correo enderecodeemail indirizzoemail epost epostadress
        studentemailaddress institutionalemail schoolemail collegeemail preferredemail mailid
        mailadresse adressemail adresseélectronique mél correoinstitucional emailinstitucional
        correuelectrònic epostadresse sähköposti sähköpostiosoite adresemail emailováadresa
        emailcím eposta epostaadresi адресэлектроннойпочты электроннаяпочта элпочта почта
        електроннапошта 电子邮箱 电子邮件 电子邮件地址 邮箱 電子郵件 電子信箱 電郵 メールアドレス
        メール 이메일 이메일주소 อีเมล البريدالإلكتروني ایمیل דואל דואראלקטרוני
    """,
    "name": """
        name fullname studentname student displayname sortablename lastnamefirstname
        firstnamesurname firstnamelastname nombrecompleto nomcomplet naam
        studentfullname nameofstudent nameofthestudent candidatename nameofthecandidate legalname
        learner learnername participant participantname teilnehmer teilnehmerin teilnehmerinnen
        lastfirst namevorname nachnamevorname vollständigername nomprénom nometprénom prénomnom
        étudiant apellidosynombre apellidosynombres apellidosnombre apellidoynombre
        nombreyapellidos nombredelalumno alumno estudiante nomecompleto nomedoaluno aluno
        nominativo cognomeenome cognomenome studente namn navn nimi imięinazwisko nazwiskoiimię
        příjmeníajméno celéjméno név teljesnév numeșiprenume adısoyadı adsoyad ονοματεπώνυμο фио
        піб студент 姓名 学生姓名 學生姓名 氏名 学生氏名 名前 성명 họvàtên họtên nama namalengkap
        namamahasiswa namapelajar ชื่อสกุล ชื่อนามสกุล اسمالطالب الاسم الاسمالكامل שם שםמלא
    """,
    "first_name": """
        firstname givenname givennames forename forenames first vorname prenom nombre nome
        voornaam fornamn firstnames fname studentfirstname legalfirstname spridenfirstname
        preferredfirstname othernames vornamen prénoms nombres primeironome nomepróprio roepnaam
        voornamen fornavn etunimi etunimet imię imiona jméno křestníjméno meno keresztnév utónév
        prenume ime adı ad όνομα имя імя 名 名字 이름 tên namadepan ชื่อ الاسمالأول نام שםפרטי
        initials voorletters
    """,
    "last_name": """
        lastname surname familyname last nachname familienname nomdefamille nom apellidos apellido
        sobrenome cognome achternaam efternamn lname studentlastname studentsurname legallastname
        spridenlastname zuname nomdusage nompatronymique primerapellido apellido1 apellidopaterno
        cognoms apelido etternavn efternavn sukunimi nazwisko příjmení priezvisko vezetéknév nume
        numedefamilie prezime priimek soyadı soyad επώνυμο επίθετο фамилия прізвище 姓 姓氏 성
        họ họđệm họlót họvàtênđệm họvàtênlót namabelakang นามสกุล اسمالعائلة نامخانوادگی
        שםמשפחה
    """,
    "login": """
        sisloginid loginid login username netid anmeldename nomdutilisateur networkid
        benutzername nombredeusuario gebruikersnaam användarnamn nazwaużytkownika логин 用户名
    """,
    "section": """
        section sections sectionname group groups class gruppe gruppen groupe groupes grupo
        classsection coursesection labsection tutorialgroup batch übungsgruppe groupetd sección
        turma gruppo groep grupp ryhmä grupa grupy skupina csoport şube группа група 班级 班級
        クラス 분반 lớp kelas
    """,
    "role": "role roles rolle rollen rol ruolo papel rola роль 角色 ロール 역할",
}
"""For each use of a column, its headings, best first."""

SECOND_SURNAME = "segundoapellido apellido2 apellidomaterno"
SURNAME_PREFIX = "tussenvoegsel tussenvoegsels voorvoegsel voorvoegsels"
SURNAME_LEADS = "họ họđệm họlót họvàtênđệm họvàtênlót vezetéknév"
"""Headings of a surname that is said before the given name."""
WHOLE_NAME_WHEN_ALONE = "nom nume nombre nome jméno 이름 名字 tên ชื่อ نام имя"

STATUS = """
    state enrollmentstate enrolmentstate standing registration enrolment enrollment rsts
    statut état estado situación situação stato tillstånd tila stav státusz durum durumu статус
    состояние 状态 选课状态 学籍状态 狀態 状態 履修状況 在籍状況 상태 학적상태 수강상태 trạngthái
    tìnhtrạng
"""
"""Besides `Status`, `Registration Status` and their like."""
YES_MEANS_ENROLLED = "availability available enrolled registered active isactive aktiv actif activo"
YES_MEANS_GONE = """
    dropped withdrawn withdrew suspended suspendedenrolment suspendedenrollment waitlisted inactive
    dropdate datedropped withdrawaldate withdrawdate abgemeldet skreślony rezygnacja
"""

GONE = """
    withdr drop waitlist wait-list waiting cancel unenrol deregist unregist disenrol inactive
    suspend deleted removed unavailable disabled terminated discontinu interrupt intermit
    not-enrol not-regist not-current not-active no-longer leave-of-absence on-leave transferred-out
    abgemeldet abmeldung storniert exmatrikuliert rücktritt zurückgetreten warteliste beurlaubt
    abgelehnt nicht-zugelassen inaktiv désinscrit abandon annulé démission non-inscrit inactif
    liste-d-attente baja anulad retirad inactiv lista-de-espera no-matriculad trancad desistente
    desligad inativ ritirat rinuncia annullat uitgeschreven afgemeld gestaakt avbrott avregistrerad
    återbud udmeldt frameldt trukket keskeyttänyt peruttu skreślon rezygnacja wypisan ukončen
    pasif çekil отчислен академический-отпуск відрахован
"""
"""How a word or phrase starts that says that a student is not taking the course."""
GONE_UNSPACED = (
    "退课 退选 退学 休学 退課 退選 停修 休學 退學 取消 除籍 辞退 휴학 자퇴 제적 취소 철회"
)
GONE_CODES = "w wd wdn wl wc ww wf wp dd dw dc dr drp"
"""Banner's and PeopleSoft's usual codes. Each school may add its own."""

CODE_PAGES = {
    "cp1250": "nazwisko příjmení priezvisko vezetéknév neptun prezime priimek prenume",
    "cp1254": "soyadı öğrenci",
    "cp1251": "фамилия фио прізвище группа",
    "cp1253": "επώνυμο ονοματεπώνυμο",
    "cp1255": "משפחה סטודנט",
    "cp1256": "الطالب الاسم",
    "cp874": "รหัส นามสกุล",
    "cp932": "氏名 学籍番号 学生番号",
    "cp949": "학번 성명",
    "gb18030": "学号 姓名",
    "cp950": "學號 姓名",
}
"""Headings that tell which code page a file is in, where it is not in Unicode."""
